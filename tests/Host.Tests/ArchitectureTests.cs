using System.Reflection;

namespace Aftershock.Host.Tests;

public class ArchitectureTests
{
    [Theory]
    [InlineData("Aftershock.Models", "MathNet.Numerics")]
    [InlineData("Aftershock.Ingest", "Aftershock.Models Microsoft.Extensions MQTTnet NetTopologySuite Polly Sep")]
    [InlineData("Aftershock.Alerting", "Aftershock.Models Fluid MailKit Microsoft.Extensions MimeKit NetTopologySuite Parlot Polly")]
    public void A_project_uses_only_what_it_is_allowed(string project, string allowed)
    {
        var used = Assembly.Load(project).GetReferencedAssemblies().Select(x => x.Name).ToList();
        var outside = used.Where(name => !name.StartsWith("System.", StringComparison.Ordinal));

        Assert.All(outside, name => Assert.Contains(allowed.Split(' '), prefix => name.StartsWith(prefix, StringComparison.Ordinal)));
        Assert.DoesNotContain("System.Data.Common", used);
    }

    [Fact]
    public void The_science_has_no_files_network_console_or_clock()
    {
        string[] banned =
            ["File.", "Directory.", "HttpClient", "Console.", "UtcNow", ".Now;", "TimeProvider", "Stopwatch", "Random.Shared"];
        var sources = Directory.EnumerateFiles(Path.Combine(Needs.Repository, "src", "Models"), "*.cs", SearchOption.AllDirectories)
            .ToList();

        Assert.NotEmpty(sources);
        Assert.All(sources, path => Assert.DoesNotContain(banned, File.ReadAllText(path).Contains));
    }
}
