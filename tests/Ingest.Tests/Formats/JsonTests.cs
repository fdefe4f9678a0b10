using System.Text;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Formats.Messages;
using Aftershock.Ingest.Reports;
using Aftershock.Models;
using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Tests.Formats;

public class JsonTests
{
    private const string Feature = """
        {"type":"Feature","id":"us1","geometry":{"type":"Point","coordinates":[119.85,-0.25,null]},
         "properties":{"mag":7,"time":1538128965250,"updated":1538129000000,"ids":",pt9,us1,at5,","net":"us","type":"earthquake"}}
        """;

    private const string Collection = $$"""{"type":"FeatureCollection","metadata":{"status":200},"features":[{{Feature}}]}""";
    private const string Message = """{"id":"a","time":"2018-09-28T10:02:45.25Z","latitude":-0.25,"longitude":119.85,"magnitude":7}""";
    private const string Square = """{"type":"Polygon","coordinates":[[[0,0],[2,0],[2,2],[0,2],[0,0]]]}""";

    private static readonly Origin Expected = new(Synthetic.Time("2018-09-28T10:02:45.25"), new GeoPoint(-0.25, 119.85), null, 7);
    private static readonly DateTimeOffset Now = Synthetic.Time("2020-01-01");

    [Theory]
    [InlineData(Feature)]
    [InlineData(Collection)]
    public void A_usgs_feature_keeps_its_aliases_and_its_missing_depth(string text)
    {
        var report = Files.Read(text).Reports.Single();

        Assert.Equal(("usgs", "us1", "at5,pt9", Expected), (report.Source, report.Id, report.Aliases, report.Origin));
    }

    [Theory]
    [InlineData("1538128965.25", "1538129000", "2018-09-28T10:02:45.25")]
    [InlineData("86400000", "1538129000000", "1970-01-02")]
    public void Seconds_since_1970_are_told_from_milliseconds(string time, string updated, string expected) => Assert.Equal(
        Synthetic.Time(expected),
        Files.Read(Feature.Replace("1538128965250", time).Replace("1538129000000", updated)).Reports[0].Origin.Time);

    [Theory]
    [InlineData("all_week_2020-07-16.geojson")]
    [InlineData("fdsn_detail_ci3144585.geojson")]
    [InlineData("fdsn_empty.geojson")]
    [InlineData("fdsn_includedeleted_only.geojson")]
    [InlineData("fdsn_null_depth.geojson")]
    [InlineData("fdsn_null_mag.geojson")]
    public void Every_feature_of_a_real_reply_is_a_report_or_a_withdrawal(string name)
    {
        var batch = Files.Sample($"usgs/{name}");
        var text = File.ReadAllText(Needs.Shared($"data/samples/usgs/{name}"));

        Assert.Empty(batch.Skipped);
        Assert.Equal(text.AsSpan().Count("\"Point\""), batch.Reports.Count + batch.Withdrawals.Count);
        Assert.Equal(text.AsSpan().Count("\"status\":\"deleted\""), batch.Withdrawals.Count);
        Assert.Equal(text.AsSpan().Count("\"mag\":null"), batch.Reports.Count(report => report.Origin.Magnitude is null));
    }

    [Theory]
    [InlineData("""{"type":"FeatureCollection","features":[{"type":""", "not valid JSON at line 1")]
    [InlineData("""{"metadata":{"status":400,"error":"bad starttime"},"features":[]}""", "error 400: bad starttime")]
    [InlineData("""{"count":5}""", "not a GeoJSON catalogue")]
    public void Json_that_is_no_catalogue_is_refused(string text, string reason) =>
        Assert.Contains(reason, Assert.Throws<InvalidInputException>(() => Files.Read(text)).Message);

    [Fact]
    public void A_message_is_a_report_or_a_withdrawal()
    {
        Assert.Equal(new Report("s", "a", Expected), Parse(Message).Reports.Single());
        Assert.Equal(new Withdrawal("s", "17", null, null), Parse("""{"id":17,"deleted":true}""").Withdrawals.Single());
    }

    [Theory]
    [InlineData("{", "", "not valid JSON")]
    [InlineData("\"id\":\"a\",", "", "id is missing")]
    [InlineData("\"magnitude\":7", "\"magnitude\":\"big\"", "magnitude 'big' is not a number")]
    [InlineData("\"magnitude\":7", "\"magnitude\":12", "magnitude is 12")]
    [InlineData("\"magnitude\":7", "\"magnitude\":7,\"deleted\":\"yes\"", "not true or false")]
    [InlineData("-0.25", "[1]", "latitude is [1], not a number")]
    [InlineData("\"2018-09-28T10:02:45.25Z\"", "1538128965", "not ISO 8601 text")]
    [InlineData("2018", "2031", "in the future")]
    [InlineData("2018-09-28T10:02:45.25Z", "0001-01-01T00:00:00Z", "the year is 1")]
    [InlineData("2018-09-28T10:02:45.25Z", "9999-12-31T23:59:59.9999Z", "the year is 9999")]
    [InlineData("{", "{\"\\ud800\":1,", "broken Unicode escape")]
    public void A_bad_message_names_the_cause(string part, string replacement, string reason) =>
        Assert.Contains(reason, Assert.Throws<InvalidInputException>(() => Parse(Message.Replace(part, replacement))).Message);

    [Fact]
    public void Overlapping_polygons_make_one_region()
    {
        var shifted = Square.Replace("[0,", "[1,").Replace("[2,", "[3,");
        var region = RegionFile.Parse("r", $$"""{"type":"GeometryCollection","geometries":[{{Square}},{{shifted}}]}""");

        Assert.True(region.Contains(new GeoPoint(1, 1.5)));
        Expect.Close(6 * 111.195 * 111.195, new RegionGrid(region, 0).AreaKm2, 1e-3);
    }

    [Theory]
    [InlineData("""{"type":"Point","coordinates":[1,2]}""", "no Polygon")]
    [InlineData("""{"type":"Polygon","coordinates":[[[0,0],[3,2],[3,0],[0,1],[0,0]]]}""", "Self-intersection")]
    [InlineData("""{"type":"Polygon","coordinates":[[[0,100],[2,100],[2,102],[0,100]]]}""", "in that order")]
    public void A_bad_region_names_the_cause(string text, string reason) =>
        Assert.Contains(reason, Assert.Throws<InvalidInputException>(() => RegionFile.Parse("r", text)).Message);

    [Fact]
    public void Mutated_input_gives_a_result_or_a_clear_error()
    {
        const string Table = "time,latitude,longitude,depth,mag,place\n2018-09-28T10:02:45.250Z,-0.25,119.85,20,7.5,\"a, b\"\n"
            + "28/09/2018 1:02 PM,1 S,2 E,,5,x\n";
        Action<int>[] readers =
        [
            seed => Files.Read(Files.Mutate(Table, seed)),
            seed => Files.Read(Files.Mutate(Collection, seed)),
            seed => EventMessage.Parse("s", Files.Mutate(Message, seed), Now),
            seed => RegionFile.Parse("r", Encoding.UTF8.GetString(Files.Mutate(Square, seed))),
        ];
        var errors = readers.SelectMany(read => Enumerable.Range(0, 1500).Select(seed => Record.Exception(() => read(seed)))).ToList();

        Assert.Contains(null, errors);
        Assert.Empty(
            errors.Where(error => error is not (null or InvalidInputException)).Select(error => error.ToString()).Take(1).ToList());
    }

    private static ReportBatch Parse(string text) => EventMessage.Parse("s", Encoding.UTF8.GetBytes(text), Now);
}
