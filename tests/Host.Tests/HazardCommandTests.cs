using System.Text.Json.Nodes;

namespace Aftershock.Host.Tests;

public sealed class HazardCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private static string[] Sumatra =>
    [
        "--catalog", Needs.IndonesiaCatalog, "--region", "sumatra", "--site", "Bengkulu=102.26,-3.80", "Padang=100.35,-0.95",
        "--trenches", Needs.Shared("data/layers/trenches.geojson"),
    ];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task By_the_papers_method_bengkulu_lies_above_padang()
    {
        var gps = Needs.Shared("data/layers/gps_velocities.csv");
        var study = await Cli.JsonAsync(["hazard", .. Sumatra, "--gps", gps, "--method", "paper"]);

        Assert.True((double)study["sites"][0]["pga10In50"] > (double)study["sites"][1]["pga10In50"]);
        Assert.Equal(1, (double)study["b"], 0.1);
        Assert.True((double)study["gps"]["leaveOneOutMmPerYear"] < 0.6 * (double)study["gps"]["covariance"]["signalMmPerYear"]);
    }

    [Fact]
    public async Task A_study_without_gps_says_so_writes_every_file_and_rises_with_softer_ground_and_a_smaller_probability()
    {
        var catalog = _folder.Write("quakes.csv", Synthetic.ToCsv(Synthetic.Catalog(12, Synthetic.Years(25))));
        string[] options = ["hazard", "--catalog", catalog, "--region", "120,-2,122,0", "--site", "@<b>=121,-1"];
        var rock = await Cli.JsonAsync([.. options, "--chance", "2%", "--out", _folder["out"], "--report", _folder["r.html"]]);
        var site = rock["sites"][0];
        var soft = (await Cli.JsonAsync([.. options, "--vs30", "D"]))["sites"][0];

        Assert.Contains("seismicity alone", (string)rock["warnings"][0]);
        Assert.Equal((double)site["pga2In50"], (double)site["pga"]);
        Assert.True((double)site["pga"] > (double)site["pga10In50"] && (double)soft["pga10In50"] > (double)site["pga10In50"]);
        Assert.Equal(400, JsonNode.Parse(File.ReadAllText(_folder["out/hazard-map.geojson"]))["features"].AsArray().Count);
        Assert.StartsWith("'@<b>,0.001,", File.ReadLines(_folder["out/hazard-curves.csv"]).ElementAt(1));
        Assert.DoesNotContain("@<b>", File.ReadAllText(_folder["r.html"]));
    }

    [Theory]
    [InlineData("--site", "Padang=-0.95,100.35", "latitude")]
    [InlineData("--chance", "10", "0.1 or 10%")]
    [InlineData("--model", "zhao-1997=1", "is not one of")]
    public async Task A_mistake_is_named(string option, string value, string reason)
    {
        var catalog = _folder.Write("quakes.csv", Synthetic.ToCsv(Synthetic.Catalog(12, Synthetic.Years(5))));
        var result = await Cli.RunAsync("hazard", "--catalog", catalog, option, value);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(reason, result.Errors);
    }

    [Fact]
    public async Task A_shaking_site_outside_the_region_gets_a_warning()
    {
        var catalog = _folder.Write("quakes.csv", Synthetic.ToCsv(Synthetic.Catalog(12, Synthetic.Years(1))));
        var result = await Cli.RunAsync(
            "shaking", "--catalog", catalog, "--region", "120,-2,122,0", "--at", "2100-01-01T00:00Z", "--site", "In=121,-1", "Out=123,-1");

        Assert.Contains("Out is outside the region", result.Errors);
        Assert.DoesNotContain("In is outside", result.Errors);
    }

    [Fact]
    public async Task In_september_2007_bengkulus_probability_rises_a_hundredfold_and_then_decays()
    {
        string[] times = ["2007-09-12T11:00Z", "2007-09-12T12:10Z", "2007-09-13T11:10Z", "2007-09-19T11:10Z", "2007-10-12T11:10Z"];
        var series = await Cli.JsonAsync(["shaking", .. Sumatra, "--at", .. times]);
        var day = series["forecasts"].AsArray().Select(x => (double)x["sites"][0]["chances"][0]["probability"]).ToList();

        Assert.True(day[1] > 100 * day[0], string.Join(' ', day));
        Assert.Equal(day[1..].OrderDescending(), day[1..]);
        Assert.True(day[^1] < day[1] / 10);
    }
}
