using Aftershock.Host.Refitting;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Tests;

public sealed class CommandTests : IDisposable
{
    private static readonly List<Earthquake> Events = Synthetic.Catalog(41, Synthetic.Years(10));

    private readonly TempFolder _folder = new();
    private readonly string _catalog;

    public CommandTests() => _catalog = _folder.Write("events.csv", Synthetic.ToCsv(Events));

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Import_counts_what_it_did_and_a_bad_file_keeps_no_other_out()
    {
        var first = await Cli.RunAsync("import", _folder.Write("junk.csv", "hello"), _catalog, "--data", _folder["data"]);
        var later = Synthetic.ToCsv([Events[0], Events[1] with { Magnitude = 6.9 }, Events[2] with { Id = "new" }]) + "nonsense\n";
        var second = await Cli.JsonAsync("import", _folder.Write("later.csv", later), "--data", _folder["data"]);

        Assert.Equal(2, first.ExitCode);
        Assert.Contains("junk.csv: no header row", first.Errors);
        Assert.StartsWith($"{Events.Count} added", first.Output);
        Assert.Equal((1, 1, 1, 1), ((int)second["added"], (int)second["revised"], (int)second["unchanged"], (int)second["skipped"]));
    }

    [Fact]
    public async Task Catalog_lists_each_event_once_oldest_first_and_says_what_it_skipped()
    {
        var other = _folder.Write("other.csv", Synthetic.ToCsv([Events[3], Events[0] with { Id = "bad", Magnitude = 11 }]));
        var listing = await Cli.JsonAsync("catalog", other, _catalog);

        Assert.Equal(Events.Select(x => Math.Round(x.Magnitude, 2)), listing["events"].AsArray().Select(x => (double)x["magnitude"]));
        Assert.Equal(
            ($"{other} line 3", "magnitude is 11, outside -5 to 10"),
            ((string)listing["skipped"][0]["where"], (string)listing["skipped"][0]["reason"]));
    }

    [Fact]
    public async Task A_forecast_uses_nothing_at_or_after_its_time()
    {
        var main = Synthetic.Quake("main", 3000, -1, 121, 7.5);
        var whole = _folder.Write("whole.csv", Synthetic.ToCsv([.. Events, main]));
        var cut = _folder.Write("cut.csv", Synthetic.ToCsv(Events.Where(quake => quake.Time < main.Time)));

        var before = await ForecastAsync(whole, main.Time, "operational");
        var after = await ForecastAsync(whole, main.Time.AddSeconds(1), "operational");
        var classicAfter = await ForecastAsync(whole, main.Time.AddSeconds(1), "classic");

        Assert.Equal(await ForecastAsync(cut, main.Time, "operational"), before);
        Assert.True(after > 20 * before);

        // The true model's direct aftershocks in a day, and a half more for theirs.
        Expect.Close(1.5 * 0.25 * Math.Exp(4.5) * (1 - Math.Pow(51, -0.2)), classicAfter - before, 0.5);

        static async Task<double> ForecastAsync(string path, DateTimeOffset at, string model) => (double)(await Cli.JsonAsync(
            "forecast", "--catalog", path, "--region", "118,-4,124,2", "--at", $"{at:O}", "--model", model))["expected"];
    }

    [Theory]
    [InlineData("nonsense", "Commands: demo, run")]
    [InlineData("fit etas", "'--catalog' is required")]
    [InlineData("fit etas --catalog missing.csv", "missing.csv: no such file")]
    [InlineData("fit etas --catalog FILE --region atlantis", "--region: 'atlantis' is not")]
    [InlineData("fit etas --catalog FILE --region papua", "too few events")]
    [InlineData("fit etas --catalog FILE --min-magnitude big", "--min-magnitude: 'big' is not a number")]
    [InlineData("fit etas --catalog FILE --from 2015-01-01 --to 2012-01-01", "must be before --to")]
    [InlineData("forecast --catalog FILE --at tomorrow", "--at: time 'tomorrow'")]
    [InlineData("forecast --catalog FILE --at 2015-01-01 --horizon soon", "--horizon: 'soon'")]
    [InlineData("forecast --catalog FILE --at 1990-01-01", "no events before")]
    [InlineData("import FILE --covers-to 2999-01-01", "in the future")]
    [InlineData("fit etas --catalog FILE --fix p=0.9", "p cannot be fixed at 0.9")]
    [InlineData("fit etas --catalog FILE --fix zeta=1", "--fix: 'zeta' is not")]
    [InlineData("fit etas --catalog FILE --optimizer guess", "not one of newton, dfp")]
    [InlineData("fit temporal --catalog FILE --fix q=2", "has no parameter q")]
    [InlineData("fit omori --catalog FILE --mainshock 1999-01-01", "no event within a minute")]
    [InlineData("catalog FILE --time-zone Mars", "unknown time zone 'Mars'")]
    public async Task Bad_usage_exits_with_2_and_names_the_cause(string command, string reason)
    {
        var result = await Cli.RunAsync([.. command.Split(' ').Select(word => word == "FILE" ? _catalog : word)]);

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(reason, result.Errors);
    }

    [Fact]
    public async Task The_shipped_starting_models_are_what_their_command_makes()
    {
        await Cli.JsonAsync("starting-models", "--catalog", Needs.IndonesiaCatalog, "--out", _folder["models"]);

        Assert.All(Settings.Regions.Indonesia, region =>
        {
            var made = Storage.ModelDocument.Read(File.ReadAllText(_folder[$"models/{region.Name}.json"]));
            var shipped = StartingModels.GetModel(region, ModelledRange.Default, ModelKind.Operational);
            Assert.Equal((made.Origin, made.Events), (shipped.Origin, shipped.Events));
            Expect.Close(made.Parameters.A, shipped.Parameters.A, 5e-3);
            Expect.Close(made.Background.RateAt(region.Bounds.Centre), shipped.Background.RateAt(region.Bounds.Centre), 1e-2);
        });
    }
}
