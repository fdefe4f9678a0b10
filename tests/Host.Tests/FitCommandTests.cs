using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Aftershock.Models.Catalogs;

namespace Aftershock.Host.Tests;

public sealed partial class FitCommandTests : IDisposable
{
    private const string Box = "118,-4,124,2";

    private static readonly List<Earthquake> Events = Synthetic.Catalog(91, Synthetic.Years(15));

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_report_is_one_page_and_the_folder_has_every_map_plot_and_event()
    {
        List<Earthquake> events = [Events[0] with { Id = "=1+1" }, .. Events.Skip(1)];
        var fit = await FitAsync("etas", events, "--region", Box, "--report", _folder["new/fit.html"], "--out", _folder["out"]);
        var page = File.ReadAllText(_folder["new/fit.html"]);
        var rows = File.ReadAllLines(_folder["out/events.csv"]);
        var cells = JsonNode.Parse(File.ReadAllText(_folder["out/clustering.geojson"]))["features"].AsArray();

        Assert.Equal(11, page.AsSpan().Count("<img "));
        Assert.DoesNotMatch(OutsideReference(), page);
        Assert.All(
            [
                "background", "total", "clustering", "intensity", "catalog-map",
                "magnitude-time", "latitude-time", "longitude-time", "residuals",
            ],
            name => Assert.Equal("PNG"u8, File.ReadAllBytes(_folder[$"out/{name}.png"]).AsSpan(1, 3)));
        Assert.All(cells, cell => Assert.InRange((double)cell["properties"]["coefficient"], 0, 1));
        Assert.Equal(events.Count + 1, rows.Length);
        Assert.StartsWith("'=1+1,", rows[1]);
        Expect.Close((double)fit["backgroundEvents"], rows.Skip(1).Sum(row => (double)JsonNode.Parse(row.Split(',')[6])), 1e-3);
        Assert.Equal((double)fit["logLikelihood"], (double)fit["iterations"].AsArray()[^1]["logLikelihood"]);
    }

    [Fact]
    public async Task An_auxiliary_period_and_a_buffer_add_triggering_events_but_no_targets()
    {
        string[] inner = ["--region", "119,-3,123,1", "--from", "2013-01-01"];
        var plain = await FitAsync("etas", Events, inner);
        var wider = await FitAsync("etas", Events, [.. inner, "--auxiliary", "10y", "--buffer", "160"]);

        Assert.Equal((int)plain["events"], (int)plain["sources"]);
        Assert.Equal(((int)plain["events"], Events.Count), ((int)wider["events"], (int)wider["sources"]));
    }

    [Fact]
    public async Task Few_events_and_a_threshold_below_completeness_get_warnings()
    {
        var few = await FitAsync("etas", Events.Take(60), "--region", Box);
        var incomplete = await FitAsync("magnitudes", Events.Where((quake, i) => quake.Magnitude >= 4.85 || i % 8 == 0), "--region", Box);

        Assert.Contains("60 events are too few", few["warnings"].ToString());
        Assert.Contains("below completeness", incomplete["warnings"].ToString());
        Assert.Empty((await FitAsync("etas", Events, "--region", Box))["warnings"].AsArray());
    }

    [Fact]
    public async Task Events_without_any_clustering_are_not_passed_off_as_a_result()
    {
        var regular = Enumerable.Range(0, 400).Select(i =>
            Synthetic.Quake($"e{i}", 10 * i, -3.9 + (i * 0.618 % 1 * 5.8), 118.1 + (i * 0.7549 % 1 * 5.8), 4.5 + (i % 7 * 0.1)));
        var result = await Cli.RunAsync("fit", "etas", "--catalog", _folder.Write("events.csv", Synthetic.ToCsv(regular)), "--region", Box);

        Assert.Matches("at its bound|did not converge|do not determine", result.Errors);
    }

    [Fact]
    public async Task The_temporal_and_omori_fits_give_their_own_parameters_and_reports()
    {
        var main = Synthetic.Quake("main", 0, -1, 121, 8.5);
        var simulator = new Models.Etas.EtasSimulator(
            Synthetic.Model(0, Synthetic.Truth with { A = 0.003, Alpha = 3 }), 1)
        { MaxMagnitude = 5 };
        var sequence = simulator.Simulate(Synthetic.Box, Synthetic.Years(0.5), [main]).Prepend(main);
        var omori = await FitAsync("omori", sequence, "--region", "100,-20,140,20", "--report", _folder["omori.html"]);
        var temporal = await FitAsync("temporal", Events, "--region", Box, "--fix", "c=0.02", "--report", _folder["temporal.html"]);

        Assert.Equal(1.2, (double)omori["parameters"]["p"], 3 * (double)omori["standardErrors"]["p"]);
        Assert.Equal(["mu", "A", "c", "alpha", "p"], temporal["parameters"].AsObject().Select(x => x.Key));
        Assert.Equal((0.02, null), ((double)temporal["parameters"]["c"], (double?)temporal["standardErrors"]["c"]));
        Assert.All(["omori.html", "temporal.html"], name => Assert.Contains("<img ", File.ReadAllText(_folder[name])));
    }

    [GeneratedRegex("<script|(src|href)=\"(?!data:)")]
    private static partial Regex OutsideReference();

    private Task<JsonNode> FitAsync(string model, IEnumerable<Earthquake> events, params string[] options) =>
        Cli.JsonAsync(["fit", model, "--catalog", _folder.Write("events.csv", Synthetic.ToCsv(events)), .. options]);
}
