using System.Text.RegularExpressions;
using Aftershock.Models.Operational;

namespace Aftershock.Models.Tests.Operational;

public class RegressionTermTests
{
    [Fact]
    public void The_manual_lists_every_coefficient_with_its_prior()
    {
        var page = File.ReadAllText(Path.Combine(Needs.Repository, "docs", "methods", "operational.md"));

        var rows = Regex.Matches(page, @"^\| `[a-z-]+\.[a-z]+` \|.*$", RegexOptions.Multiline).Select(row => row.Value);

        Assert.Equal(
            RegressionTerm.All.Select(term => FormattableString.Invariant($"| `{term.Name}` | {term.PriorMean} | {term.PriorDeviation} |")),
            rows);
    }
}
