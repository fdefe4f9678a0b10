using System.IO.Compression;
using System.Text;
using Aftershock.Ingest.Layers;
using Aftershock.Ingest.Tests.Formats;
using Aftershock.Models;
using Aftershock.Models.Geography;
using NetTopologySuite.Features;
using NetTopologySuite.IO;
using NetTopologySuite.IO.Esri;

namespace Aftershock.Ingest.Tests.Layers;

public sealed class LayerFileTests : IDisposable
{
    private const string Mixed = """
        {"type":"FeatureCollection","attribution":"Our survey","features":[
          {"type":"Feature","properties":null,"geometry":null},
          {"type":"Feature","geometry":{"type":"MultiPoint","coordinates":[[100,1,2900],[101,2]]}},
          {"type":"Feature","geometry":{"type":"MultiLineString","coordinates":[[[100,1],[101,2],[102,2]]]}},
          {"type":"Feature","geometry":{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,0]]]}}]}
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Geojson_gives_its_points_lines_outlines_and_credit_and_survives_being_written_again()
    {
        var layer = LayerFile.Parse(Encoding.Unicode.GetBytes(Mixed));
        var again = LayerFile.Parse(LayerConversions.ToGeoJson(layer));

        Assert.Equal([1, 1, 3, 4], layer.Shapes.Lines.Select(line => line.Count));
        Assert.Equal(("Our survey", new GeoPoint(1, 100)), (again.Credit, again.Shapes.Lines[0][0]));
        Assert.Equal(layer.Shapes.Lines, again.Shapes.Lines);
    }

    [Theory]
    [InlineData("POINT (110.4 -7.5)", 1)]
    [InlineData("MULTILINESTRING ((110.4 -7.5, 111 -7), (0 0, 1 1))", 2)]
    [InlineData("LINESTRING Z (110.4 -7.5 1, 111 -7 2)", 1)]
    [InlineData("POLYGON ((110.4 -7.5, 110.4 -7, 111 -7, 110.4 -7.5))", 1)]
    public void A_shapefile_is_read_alone_or_zipped(string shape, int lines)
    {
        var path = WriteShapefile(shape);
        ZipFile.CreateFromDirectory(_folder["shape"], _folder["layer.zip"]);

        Assert.All([LayerFile.Read(path), LayerFile.Read(_folder["layer.zip"])], layer =>
            Assert.Equal((lines, new GeoPoint(-7.5, 110.4)), (layer.Shapes.Lines.Count, layer.Shapes.Lines[0][0])));
    }

    [Fact]
    public void A_layer_in_metres_cut_short_or_empty_is_refused_with_the_cause()
    {
        var path = WriteShapefile("LINESTRING (430000 9130000, 440000 9140000)");

        Assert.Contains("save the layer in WGS 84", Assert.Throws<InvalidInputException>(() => LayerFile.Read(path)).Message);
        Assert.Contains("cut short", Assert.Throws<InvalidInputException>(() => LayerFile.Parse(File.ReadAllBytes(path)[..^9])).Message);
        Assert.Contains("no points", Assert.Throws<InvalidInputException>(() => LayerFile.Parse("{}"u8.ToArray())).Message);
        var misspelt = """{ "type": "MultiLinestring", "coordinates": [] }"""u8.ToArray();
        Assert.Contains("'MultiLinestring' is not", Assert.Throws<InvalidInputException>(() => LayerFile.Parse(misspelt)).Message);
    }

    [Fact]
    public void Mutated_geojson_gives_a_layer_or_a_clear_error() => Assert.All(
        Enumerable.Range(0, 1500).Select(seed => Record.Exception(() => LayerFile.Parse(Files.Mutate(Mixed, seed)))).OfType<Exception>(),
        error => Assert.IsType<InvalidInputException>(error));

    private string WriteShapefile(string shape)
    {
        Directory.CreateDirectory(_folder["shape"]);
        Shapefile.WriteAllFeatures(
            [new Feature(new WKTReader().Read(shape), new AttributesTable { { "id", 1 } })], _folder["shape/layer.shp"]);
        return _folder["shape/layer.shp"];
    }
}
