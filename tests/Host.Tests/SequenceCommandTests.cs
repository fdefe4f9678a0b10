using System.Globalization;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Evaluation;

namespace Aftershock.Host.Tests;

public sealed class SequenceCommandTests : IDisposable
{
    private static readonly Earthquake Mainshock = Synthetic.Quake("main", 2900, -1, 121, 7.5);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // The benchmark's description gives these means for its own forecasts of 2014 to 2018.
    [Theory]
    [InlineData("0.01389", 0.274)]
    [InlineData("1.0", 0.159)]
    [InlineData("7.0", 0.098)]
    public void The_quantile_loss_of_the_usgs_forecasts_is_the_published_one(string lag, double published)
    {
        var rows = File.ReadLines(Needs.Shared("reference/usgs-sequences-2005-2018.csv")).Skip(1).Select(line => line.Split(','))
            .Where(x => string.CompareOrdinal(x[1], "2014") > 0 && x[6] == lag && x[7] == "7")
            .Select(x => Array.ConvertAll(x[14..20], cell => double.Parse(cell, CultureInfo.InvariantCulture)));

        Assert.Equal(published, rows.Average(x => new CountQuantiles(x[0], x[1], x[2], x[3], x[4]).Loss((int)x[5])), 0.0006);
    }

    [Fact]
    public async Task The_benchmark_scores_the_same_forecast_as_the_forecast_command_beside_the_reference()
    {
        var deep = Synthetic.Quake("deep", 2903, -1, 121, 5) with { DepthKm = 400 };
        var selection = Selection([Mainshock, Synthetic.Quake("shallow", 2902, -1.1, 121, 5.5), deep]);
        var table = _folder.Write("list.csv", $"""
            time,lat,lon,lag_days,window_days,radius_km,q025,median,q975,observed
            {Mainshock.Time.ToIso()},-1,121,1,7,90,0,1,3,1
            {Mainshock.Time.ToIso()},-1,121,1,30,90,0,2,5,1
            """);
        var result = await Cli.JsonAsync(["evaluate-sequences", .. selection, "--mainshocks", table, "--test-from", "2017-01-01"]);
        var forecast = await Cli.JsonAsync(
            ["forecast", .. selection, "--at", Mainshock.Time.AddDays(1).ToIso(), "--horizon", "7d", "--circle", "121,-1,90"]);
        var lag = result["lags"].AsArray().Single();

        // The reference's losses are 0.05 ln 3, ln 1.5 and 0.05 ln(4/3).
        Assert.Equal(2, (int)lag["model"]["observed"]);
        Assert.Equal(((0.05 * Math.Log(4)) + Math.Log(1.5)) / 3, (double)lag["reference"]["quantileLoss"], 1e-9);
        Assert.Contains("not the catalogue's in 1 of 1", (string)result["warnings"][0]);
        Expect.Close((double)forecast["magnitudes"][1]["expected"], (double)lag["model"]["expected"], 0.35);
    }

    [Theory]
    [InlineData("time,lat,lon,lag_days,window_days\n2017-12-10T00:00Z,-1,121,1,7", "no column radiuskm")]
    [InlineData("time,lat,lon,lag_days,window_days,radius_km\n2017-06-10T00:00Z,-1,121,1,7,50", "lacks the mainshock of 2017-06-10")]
    [InlineData("time,lat,lon,lag_days,window_days,radius_km\n2017-12-10T00:00Z,-1,121,1,30,50", "no mainshock fits")]
    public async Task A_wrong_table_of_mainshocks_is_named(string table, string reason)
    {
        string[] options = ["--mainshocks", _folder.Write("list.csv", table), "--test-from", "2017-01-01"];
        var result = await Cli.RunAsync(["evaluate-sequences", .. Selection([Mainshock]), .. options]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(reason, result.Errors);
    }

    [Fact]
    public async Task A_forecast_has_quartiles_and_follows_a_given_rupture_also_at_an_intermediate_depth()
    {
        string[] forecast =
        [
            "forecast", .. Selection([Mainshock with { DepthKm = 110 }]), "--at", Mainshock.Time.AddHours(1).ToIso(),
            "--sequence", "largest", "--horizon", "30d", "--simulations", "1000",
        ];
        var result = await Cli.JsonAsync([.. forecast, "--rupture", "120.9,-2.5,121.1,-0.9"]);
        var count = result["magnitudes"][0];
        int[] quantiles = [.. "low lowerQuartile median upperQuartile high".Split(' ').Select(name => (int)count[name])];

        Assert.Equal((true, 0), ((bool)result["zone"]["given"], (int)result["zone"]["strikeDegrees"]));
        Assert.Equal(7.5, (double)result["largest"]["magnitude"]);
        Assert.Equal(quantiles.Order(), quantiles);
        Assert.True(quantiles[1] < quantiles[3]);
        Assert.Contains("km from the epicentre", (await Cli.RunAsync([.. forecast, "--rupture", "-2,50,-1,51"])).Errors);
    }

    [Fact]
    public async Task Across_the_antimeridian_the_csep_grid_holds_every_event_of_the_csep_catalogues()
    {
        var catalog = _folder.Write("fiji.csv", Synthetic.ToCsv(
            [Synthetic.Quake("early", 0, -17, 179, 5), Synthetic.Quake("main", 20, -17, 179.95, 7.5)]));
        string[] forecast =
        [
            "forecast", "--catalog", catalog, "--region", "178,-19,-178,-15", "--at", "2010-01-21T01:00Z",
            "--simulations", "50", "--horizon", "1d",
        ];
        var grid = (await Cli.RunAsync([.. forecast, "--format", "csep-grid"])).Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var events = (await Cli.RunAsync([.. forecast, "--format", "csep-catalogs"])).Output.Split('\n')[1..^1];
        var columns = grid.Select(line => Number(line.Split(' ')[0])).Distinct().ToList();
        var longitudes = events.Where(line => line[0] != ',').Select(line => Number(line.Split(',')[0])).ToList();

        Assert.Equal(columns.Order(), columns);
        Assert.Contains(longitudes, longitude => longitude < 0);
        Assert.All(longitudes, longitude => Assert.Contains(columns, west => longitude >= west && longitude <= west + 0.1001));

        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
    }

    [Fact]
    public async Task Priors_are_not_made_from_a_catalogue_of_one_region()
    {
        var result = await Cli.RunAsync(["world-priors", .. Selection([]), "--out", _folder.Path]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("worldwide priors need 10 tiles", result.Errors);
    }

    [Fact]
    public async Task The_notice_of_the_intermediate_earthquake_at_padang_gives_a_raised_chance()
    {
        var replay = await Cli.JsonAsync(
            "replay", "--catalog", Needs.IndonesiaCatalog, "--region", "98,-4,103,2", "--offline",
            "--from", "2009-09-30", "--to", "2009-10-01");
        var notice = replay["notices"][0];

        Assert.Equal((7.6, 81, true), ((double)notice["magnitude"], (double)notice["depthKm"], (bool)notice["modelled"]));
        Assert.True((double)notice["forecast"]["probability"] > 50 * (double)notice["forecast"]["usualProbability"]);
    }

    private string[] Selection(Earthquake[] added)
    {
        var earlier = Synthetic.Catalog(31, Synthetic.Years(8)).Where(quake => quake.Time < Mainshock.Time);
        var last = Synthetic.Quake("last", 2950, 1, 119, 4.6);
        return ["--catalog", _folder.Write("events.csv", Synthetic.ToCsv([.. earlier, .. added, last])), "--region", "118,-4,124,2"];
    }
}
