using System.Globalization;
using System.Text.Json.Nodes;

namespace Aftershock.Host.Tests;

public sealed class ForecastCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly string[] _selection;
    private readonly string[] _forecast;

    public ForecastCommandTests()
    {
        var main = Synthetic.Quake("main", 2900, -1, 121, 7.5);
        var catalog = _folder.Write("events.csv", Synthetic.ToCsv([.. Synthetic.Catalog(31, Synthetic.Years(8)), main]));
        _selection = ["--catalog", catalog, "--region", "118,-4,124,2"];
        _forecast = ["forecast", .. _selection, "--at", $"{main.Time.AddHours(1):O}", "--simulations", "400"];
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_csep_grid_has_every_bin_in_every_cell_and_sums_to_the_expected_count()
    {
        var forecast = await Cli.JsonAsync([.. _forecast, "--horizon", "1w", "--format", "csep-grid", "--out", _folder["grid.dat"]]);
        var rows = File.ReadLines(_folder["grid.dat"]).Select(line => line.Split(' ')).ToList();

        Assert.Equal(["118", "118.1", "-4", "-3.9", "0", "70", "4.5", "4.6"], rows[0][..8]);
        Assert.Equal(60 * 60 * 46, rows.Count);
        Assert.All(rows.Chunk(46), cell =>
            Assert.Equal(("4.5", "9", 1), (cell[0][6], cell[^1][6], cell.CountBy(x => (x[0], x[2])).Count())));
        Expect.Close((double)forecast["expected"], rows.Sum(row => double.Parse(row[8], CultureInfo.InvariantCulture)), 1e-4);
    }

    [Fact]
    public async Task The_csep_catalogues_are_the_simulations_behind_the_count_empty_ones_included()
    {
        var forecast = await Cli.JsonAsync([.. _forecast, "--horizon", "30min", "--format", "csep-catalogs", "--out", _folder["c.csv"]]);
        var lines = File.ReadAllLines(_folder["c.csv"])[1..];
        var events = Array.FindAll(lines, line => !line.StartsWith(','));

        Assert.Equal(Enumerable.Range(0, 400).Select(id => $"{id}"), lines.Select(line => line.Split(',')[5]).Distinct());
        Assert.NotEqual(lines.Length, events.Length);
        Assert.All(events, line => Assert.Matches(@"^[\d.]+,[-\d.]+,\d\.\d\d,2017-12-10T01:[0-2]\d:\d\d\.\d{6},10,\d+,\d+$", line));
        Expect.Close((double)forecast["expected"], events.Length / 400.0, 1e-5);
    }

    [Fact]
    public async Task The_geojson_goes_to_standard_output_and_keeps_to_a_circle()
    {
        string[] circle = [.. _forecast, "--horizon", "1d", "--circle", "121,-1,50"];
        var cells = JsonNode.Parse((await Cli.RunAsync([.. circle, "--format", "geojson"])).Output)["features"].AsArray();
        var hottest = cells.Select(cell => cell["properties"]).MaxBy(cell => (double)cell["expected"]);

        Assert.InRange((double)hottest["expected"], (double)hottest["low"], (double)hottest["high"]);
        Expect.Close(Math.PI * 50 * 50 / 11.12 / 11.12, cells.Count, 0.1);
        Expect.Close((double)(await Cli.JsonAsync(circle))["expected"], cells.Sum(cell => (double)cell["properties"]["expected"]), 1e-4);
    }

    [Fact]
    public async Task The_usgs_file_has_four_windows_whose_probabilities_grow()
    {
        await Cli.JsonAsync([.. _forecast, "--format", "oaf", "--out", _folder.Path]);
        var file = JsonNode.Parse(File.ReadAllText(_folder["forecast.json"]));
        var windows = file["forecast"].AsArray();
        var fives = windows.Select(window => window["bins"][2]).ToList();
        var week = windows[1]["bins"].AsArray();

        Assert.Equal(["1 Day", "1 Week", "1 Month", "1 Year"], windows.Select(window => (string)window["label"]));
        Assert.Equal(7 * 86_400_000L, (long)windows[1]["timeEnd"] - (long)windows[1]["timeStart"]);
        Assert.Equal((7.5, 7.5), ((double)file["model"]["parameters"]["magMain"], (double)windows[0]["aboveMainshockMag"]["magnitude"]));
        Assert.Equal([3, 4, 5, 6, 7, 8], week.Select(bin => (int)bin["magnitude"]));
        Assert.InRange((double)week[0]["median"] / (double)week[1]["median"], 8, 13);
        Assert.True((double)fives[0]["probability"] < (double)fives[3]["probability"]);
        Assert.All(fives, bin => Assert.Equal(
            (197, (int)bin["median"], (int)bin["p95maximum"]),
            (bin["fractileValues"].AsArray().Count, (int)bin["fractileValues"][98], (int)bin["fractileValues"][193])));
    }

    [Theory]
    [InlineData("--sequence nobody", "has the id 'nobody'")]
    [InlineData("--circle 10,10,50", "lies outside")]
    [InlineData("--circle 121,-1", "not a circle")]
    [InlineData("--circle 121,-1,50 --sequence largest", "only one of")]
    [InlineData("--format oaf --json", "needs --out")]
    [InlineData("--format oaf --circle 121,-1,50", "for a sequence")]
    [InlineData("--format geojson --horizon 1d --circle 121,-1,1", "no 0.1 degree cell")]
    [InlineData("--model poisson", "not one of classic, operational")]
    public async Task A_wrong_request_is_named(string options, string reason)
    {
        var result = await Cli.RunAsync([.. _forecast, .. options.Split(' ')]);

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(reason, result.Errors);
    }

    [Fact]
    public async Task A_plain_table_is_evaluated_with_a_report()
    {
        var plain = File.ReadLines(_selection[1]).Select(line => line.Split(',')).Select(x => $"{x[0]},{x[1]},{x[2]},{x[4]}");
        string[] evaluate = ["evaluate", "--region", _selection[3], "--test-from", "2017-09-01T00:00Z"];
        var catalog = _folder.Write("plain.csv", string.Join('\n', plain));
        var result = await Cli.JsonAsync([.. evaluate, "--catalog", catalog, "--report", _folder["skill.html"]]);
        var classic = await Cli.JsonAsync([.. evaluate, "--catalog", _selection[1], "--model", "classic"]);

        Assert.Equal(("operational", 3, 3), ((string)result["model"], result["gains"].AsArray().Count, result["daily"].AsArray().Count));
        Assert.Equal((double)classic["logLikelihoodPerEvent"], (double)result["models"][1]["logLikelihoodPerEvent"], 1e-9);
        Assert.Contains("Molchan diagram", File.ReadAllText(_folder["skill.html"]));
    }

    // The classic scores are those of a separate implementation.
    [Theory]
    [InlineData("sumatra", 927, -13.970)]
    [InlineData("java", 212, -15.173)]
    [InlineData("nusa-tenggara", 375, -12.613)]
    [InlineData("sulawesi", 429, -13.107)]
    [InlineData("maluku", 1530, -12.336)]
    [InlineData("papua", 376, -13.373)]
    public async Task In_indonesia_classic_scores_as_it_should_and_operational_beats_it(string region, int events, double classic)
    {
        var result = await Cli.JsonAsync(
            "evaluate", "--catalog", Needs.IndonesiaCatalog, "--region", region,
            "--from", "2000-01-01", "--test-from", "2016-01-01", "--to", "2022-01-01");

        Assert.Equal(events, (int)result["events"]);
        Assert.Equal(classic, (double)result["models"][1]["logLikelihoodPerEvent"], 0.02);
        Assert.InRange((double)result["logLikelihoodPerEvent"] - classic, 0.15, 0.5);
    }
}
