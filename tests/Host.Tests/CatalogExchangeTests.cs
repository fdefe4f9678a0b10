using System.Text.Json.Nodes;

namespace Aftershock.Host.Tests;

public sealed class CatalogExchangeTests : IDisposable
{
    private const string Formula = "=HYPERLINK(\"x\"), <b>&";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("out.csv")]
    [InlineData("out.geojson")]
    [InlineData("out.xml")]
    public async Task An_export_reads_back_as_the_same_events(string name)
    {
        var data = Path.Combine(_folder.Path, "data");
        var exported = Path.Combine(_folder.Path, name);
        var file = _folder.Write("in put.csv", """
            time,lat,lon,depth,mag,magType,place,eventType
            2018-09-28T10:02:45.25Z,-0.25,119.85,20.123,7.5,mww,"=HYPERLINK(""x""), <b>&",earthquake
            1815-04-10T12:00:00Z,-8.25,-179.5,,,,,quarry blast
            """);
        await Cli.JsonAsync("import", file, "--data", data);

        Assert.Equal(2, (int)(await Cli.JsonAsync("export", "--data", data, "--out", exported))["events"]);
        Assert.Equal(await ValuesAsync(file), await ValuesAsync(exported));
        Assert.Contains(Formula, (await ValuesAsync(exported))[1]);
    }

    [Fact]
    public async Task Text_that_a_spreadsheet_would_run_is_disarmed_and_negative_numbers_are_not()
    {
        var file = _folder.Write("in.csv", "time,lat,lon,mag,place\n2018-09-28T10:02:45Z,-0.25,119.85,7.5,@SUM(1)\n");
        var cells = (await Cli.RunAsync("catalog", file, "--format", "csv")).Output.Split('\n')[1].Split(',');

        Assert.Equal(("-0.25", "'@SUM(1)"), (cells[1], cells[7]));
    }

    [Fact]
    public async Task Bmkgs_denser_catalogue_leaves_the_forecast_after_palu_as_usgs_alone_gives_it()
    {
        string[] usgs =
        [
            "forecast", "--catalog", Needs.IndonesiaCatalog, "--region", "sulawesi",
            "--from", "2014-01-01T00:00Z", "--at", "2018-10-01T00:00Z",
        ];
        string[] both = [.. usgs, "--catalog", Needs.Shared("data/samples/bmkg/catalogue_2018-09-28_3d.csv")];
        var alone = (double)(await Cli.JsonAsync(usgs))["expected"];

        Expect.Close(alone, (double)(await Cli.JsonAsync(both))["expected"], 0.01);
        Assert.True((double)(await Cli.JsonAsync([.. both, "--all-sources"]))["expected"] > 1.1 * alone);
    }

    private static async Task<List<string[]>> ValuesAsync(string file)
    {
        string[] names = ["time", "latitude", "longitude", "depthKm", "magnitude", "magnitudeType", "place", "eventType"];
        JsonArray events = (await Cli.JsonAsync("catalog", file))["events"].AsArray();
        return [.. events.Select(x => Array.ConvertAll(names, name => x[name]?.ToString()))];
    }
}
