using System.Text.RegularExpressions;
using Aftershock.Models.Operational;

namespace Aftershock.Models.Tests.Operational;

public class RegressionTermTests
{
    [Fact]
    public void The_manual_lists_every_coefficient_with_its_prior()
    {
        var page = File.ReadAllText(Path.Combine(Needs.Repository, "docs", "methods", "priors.md"));
        var priors = WorldPriors.Shipped;

        var rows = Regex.Matches(page, @"^\| `[a-z-]+\.[a-z]+` \|.*$", RegexOptions.Multiline).Select(row => row.Value);

        Assert.Equal(
            RegressionTerm.All.Select((term, a) => FormattableString.Invariant(
                $"| `{term.Name}` | {priors.Means[term.Name]:F2} | {Math.Sqrt(priors.Covariance[a][a]):F2} | {term.NetworkDeviation} |")),
            rows);
    }
}
