using System.Text.Json.Nodes;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Layers;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Tests;

public class LayerFetchTests
{
    [Fact]
    public async Task The_layers_match_independent_conversions_and_no_broken_download_replaces_one()
    {
        using var data = new TempFolder();
        await using var mirror = new MirrorStandIn();
        string[] fetch = ["layers", "fetch", "--data", data.Path, "--mirror", $"{mirror.Url}", "--offline"];
        var fetched = await Cli.JsonAsync(fetch);
        var good = PublicLayer.All.Select(layer => File.ReadAllBytes(layer.PathIn(data.Path))).ToList();

        Assert.All(fetched["layers"].AsArray(), layer => Assert.True((bool)layer["fetched"] && ((string)layer["credit"]).Length > 20));
        Assert.All(
            ["faults.geojson", "trenches.geojson"],
            name => Expect.Close(LengthKm(Needs.Shared($"data/layers/{name}")), LengthKm(data[$"layers/{name}"]), 0.01));
        Assert.Equal(589, File.ReadLines(data["layers/gps.csv"]).Skip(1)
            .Select(row => JsonNode.Parse($"[{string.Join(',', row.Split(',')[..2])}]"))
            .Count(place => new GeoBox(90, -15, 145, 16).Contains(new GeoPoint((double)place[1], (double)place[0]))));
        AssertRegenciesMatch(data);

        mirror.Tamper = (name, bytes) => name.EndsWith(".gmt", StringComparison.Ordinal)
            ? null
            : name.Contains("kab_13") || name.Contains(".json") ? bytes[..^1] : bytes;
        var broken = await Cli.RunAsync(fetch);

        Assert.Equal(1, broken.ExitCode);
        Assert.All(
            ["PB2002_boundaries.json", "kab_13.sql", "checksum differs", "404", "is kept as it was"],
            text => Assert.Contains(text, broken.Errors));
        Assert.Equal(good, PublicLayer.All.Select(layer => File.ReadAllBytes(layer.PathIn(data.Path))));
        Assert.Equal(4, Directory.GetFiles(data["layers"]).Length);
    }

    /// <summary>Within a box well inside the one that the independent conversion was clipped to.</summary>
    private static double LengthKm(string path) => LayerFile.Read(path).Shapes.Lines.SelectMany(line => line.Zip(line.Skip(1)))
        .Where(edge => new GeoBox(92, -13, 143, 10).Contains(edge.First))
        .Sum(edge => edge.First.DistanceKm(edge.Second));

    private static void AssertRegenciesMatch(TempFolder data)
    {
        var ours = Features(data["layers/regencies.geojson"]);
        var theirs = Features(Needs.Shared("data/layers/regencies.geojson"));
        Assert.Equal(theirs.Keys.Order(), ours.Keys.Order());

        // Padang, Palu, and Kabupaten Bogor, which has the city of Bogor as a hole.
        Assert.All(["13.71", "72.71", "32.01"], code => Expect.Close(AreaKm2(theirs[code]), AreaKm2(ours[code]), 0.02));

        double AreaKm2(JsonNode feature) => new RegionGrid(RegionFile.Read("r", data.Write("one.json", feature.ToJsonString())), 0).AreaKm2;

        static Dictionary<string, JsonNode> Features(string path) =>
            JsonNode.Parse(File.ReadAllText(path))["features"].AsArray().ToDictionary(feature => (string)feature["properties"]["code"]);
    }
}
