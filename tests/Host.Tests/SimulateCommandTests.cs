using Aftershock.Host.Refitting;
using Aftershock.Host.Settings;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Tests;

public sealed class SimulateCommandTests : IDisposable
{
    private static readonly string[] Sulawesi =
        ["simulate", "--region", "sulawesi", "--from", "2000-01-01T00:00Z", "--to", "2020-01-01T00:00Z"];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_seed_decides_the_catalogue_and_a_mainshock_only_adds_its_sequence()
    {
        var first = await RowsAsync();
        var withMainshock = await RowsAsync("--mainshock", "2018-09-28T10:00Z,119.85,-0.25,7.5");
        var added = withMainshock.Except(first).ToList();

        Assert.Equal(first, await RowsAsync("--seed", "1"));
        Assert.NotEqual(first, await RowsAsync("--seed", "2"));
        Assert.Empty(first.Except(withMainshock));
        Assert.StartsWith("2018-09-28T10:00:00.000Z,-0.25,119.85,10,7.5,", added[0]);
        Assert.InRange(added.Count, 10, 200);
    }

    [Fact]
    public async Task A_fit_to_the_catalogue_recovers_the_starting_model()
    {
        var written = await Cli.JsonAsync([.. Sulawesi, "--max-magnitude", "7.5", "--out", _folder["quakes.csv"]]);
        var fit = await Cli.JsonAsync("fit", "etas", "--catalog", _folder["quakes.csv"], "--region", "sulawesi");
        var truth = StartingModels.GetModel(Regions.Parse("sulawesi"), ModelledRange.Default, ModelKind.Operational).Parameters;

        Assert.Equal((int)written["events"], (int)fit["events"]);
        foreach (var (name, value) in new[] { ("c", truth.CDays), ("alpha", truth.Alpha), ("p", truth.P), ("q", truth.Q) })
        {
            Assert.InRange(((double)fit["parameters"][name] - value) / (double)fit["standardErrors"][name], -3, 3);
        }
    }

    [Fact]
    public async Task The_lowest_magnitude_is_the_most_frequent()
    {
        var magnitudes = (await RowsAsync()).Skip(1).SkipLast(1).Select(row => row.Split(',')[4]);

        Assert.Equal("4.5", magnitudes.CountBy(magnitude => magnitude).MaxBy(bin => bin.Value).Key);
    }

    [Theory]
    [InlineData("2018-09-28T10:00Z,119.85,-0.25", "is not TIME,LON,LAT,M")]
    [InlineData("2021-09-28T10:00Z,119.85,-0.25,7.5", "must lie in the period")]
    [InlineData("2018-09-28T10:00Z,100,-0.25,7.5", "in the region")]
    public async Task A_mainshock_that_cannot_be_used_is_refused(string mainshock, string reason)
    {
        var result = await Cli.RunAsync([.. Sulawesi, "--mainshock", mainshock]);

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(reason, result.Errors);
    }

    private static async Task<string[]> RowsAsync(params string[] options) =>
        (await Cli.RunAsync([.. Sulawesi, .. options])).Output.Split('\n');
}
