namespace Aftershock.Host.Tests;

/// <summary>
/// Holds each folder to the folders that it may use. A rule allows the folders that it names, and whatever those may use.
/// It can name only folders that come before it, so the rules allow no cycle. A subfolder without a rule is a part of its parent.
/// </summary>
public class FolderRuleTests
{
    // The files directly in a project's folder.
    private const string Root = ".";

    [Fact]
    public void The_program_has_no_cycle_among_its_folders() => Check(
        "Host",
        "aftershock",
        [
            ("Common", []),
            ("Settings", ["Common"]),
            ("Storage", ["Common"]),
            ("Layers", ["Settings"]),
            ("Catalog", ["Settings", "Storage"]),
            ("Forecasting", ["Catalog", "Layers"]),
            ("Refitting", ["Forecasting"]),
            ("Reports", ["Layers"]),
            ("Exports", ["Reports"]),
            ("Alerts", ["Forecasting", "Reports"]),
            ("Pipeline", ["Alerts"]),
            ("Nodes", ["Pipeline", "Refitting"]),
            ("Health", ["Nodes"]),
            ("Exercises", ["Pipeline", "Refitting"]),
            ("Api", ["Health", "Exercises", "Exports"]),
            ("Hosting", ["Api"]),
            ("Commands", ["Hosting"]),
            (Root, ["Commands"]),
        ]);

    [Fact]
    public void The_models_have_no_cycle_among_their_folders() => Check(
        "Models",
        "Aftershock.Models",
        [
            (Root, []),
            ("Numerics", [Root]),
            ("Geography", ["Numerics"]),
            ("Catalogs", ["Geography"]),
            ("Clusters", ["Geography"]),
            ("Etas", ["Catalogs", "Clusters"]),
            ("Triggers", ["Etas"]),
            ("Operational", ["Triggers"]),
            ("Forecasts", ["Operational"]),
            ("Simulation", ["Forecasts"]),
            ("Hazard", ["Forecasts"]),
            ("Etas/Analysis", ["Forecasts"]),
            ("Evaluation", ["Simulation"]),
        ]);

    [Fact]
    public void Ingest_has_no_cycle_among_its_folders() => Check(
        "Ingest",
        "Aftershock.Ingest",
        [
            ("Reports", []),
            ("Association", ["Reports"]),
            ("Formats", ["Association"]),
            ("Layers", ["Formats"]),
            ("Sources", ["Formats"]),
            ("Sensors", ["Sources", "Layers"]),
            ("Sources/Mqtt", ["Sensors"]),
        ]);

    [Fact]
    public void Alerting_has_no_cycle_among_its_folders() => Check(
        "Alerting",
        "Aftershock.Alerting",
        [
            ("Rules", []),
            ("Hotspots", ["Rules"]),
            ("Messages", ["Rules"]),
            (Root, ["Hotspots", "Messages"]),
            ("Notices", [Root]),
            ("Offices", ["Notices"]),
            ("Wording", ["Notices"]),
            ("Cap", ["Wording"]),
            ("Tuning", ["Notices"]),
            ("Channels", ["Wording"]),
            ("Policies", ["Offices", "Cap", "Channels"]),
        ]);

    private static void Check(string project, string assembly, (string Folder, string[] MayUse)[] rules)
    {
        var allowed = new Dictionary<string, HashSet<string>>();
        foreach (var (folder, mayUse) in rules)
        {
            allowed.Add(folder, [folder, .. mayUse.SelectMany(earlier => allowed[earlier])]);
        }

        var dependencies = FolderDependencies.Find(project, assembly);
        var forbidden = dependencies.Where(x => !allowed[FolderOf(x.From)].Contains(FolderOf(x.To))).ToHashSet();

        Assert.Equal(allowed.Keys.Order(), dependencies.SelectMany(x => new[] { FolderOf(x.From), FolderOf(x.To) }).Distinct().Order());
        Assert.True(forbidden.Count == 0, $"Not allowed:\n{string.Join('\n', forbidden)}");

        string FolderOf(string file) => !file.Contains('/')
            ? Root
            : allowed.Keys.Where(folder => file.StartsWith($"{folder}/", StringComparison.Ordinal)).MaxBy(folder => folder.Length)
                ?? throw new InvalidOperationException($"{project}/{file} is in a folder that has no rule");
    }
}
