using System.Text;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Formats.Messages;
using Aftershock.Ingest.Reports;
using Aftershock.Models;

namespace Aftershock.Ingest.Tests.Formats;

/// <summary>What a report says about itself besides its origin, and what is kept of one that is rejected.</summary>
public sealed class EventMarkTests
{
    private const string Time = "2018-09-28T10:02:45Z";

    private static readonly DateTimeOffset Now = Synthetic.Time("2018-09-28T10:05:00Z");

    [Theory]
    [InlineData("\"test\":true", false)]
    [InlineData("\"is_test\":1", false)]
    [InlineData("\"status\":\"Exercise\"", false)]
    [InlineData("\"type\":\"test\"", false)]
    [InlineData("\"type\":\"earthquake\",\"test\":\"true\"", false)]
    [InlineData("\"type\":\"quarry blast\"", false)]
    [InlineData("\"eventType\":\"explosion\"", false)]
    [InlineData("\"event_type\":\"quarry_blast\"", false)]
    [InlineData("\"evtype\":\"km\"", false)]
    [InlineData("\"test\":false", true)]
    [InlineData("\"status\":\"latest\"", true)]
    [InlineData("\"type\":\"quake_update\"", true)]
    [InlineData("\"type\":\"Mw\"", true)]
    [InlineData("\"type\":\"induced or triggered event\"", true)]
    [InlineData("\"evtype\":\"ki\"", true)]
    [InlineData("\"eventType\":\"fluid injection\"", true)]
    public void Tests_and_blasts_are_no_earthquakes_and_induced_ones_are(string mark, bool isEarthquake)
    {
        Assert.All(Messages(Time, mark), json => Assert.Equal(isEarthquake, Parse(json).Reports.Single().ToEarthquake("1") is not null));
    }

    [Fact]
    public void A_long_place_is_cut_and_the_earthquake_is_kept()
    {
        var place = new string('x', 5000);
        var fromTable = Files.Read($"time,latitude,longitude,mag,place\n{Time},-1,120,7.5,{place}\n");

        Assert.All(
            Messages(Time, $"\"place\":\"{place}\"").Select(Parse).Append(fromTable),
            batch => Assert.Equal(place[..199] + "…", batch.Reports.Single().Place));
    }

    [Theory]
    [InlineData("2018-09-28T17:02:45")]
    [InlineData("28 September, evening")]
    public void A_rejected_report_keeps_its_magnitude_in_every_format(string time)
    {
        var quakeMl = $"""
            <quakeml><event publicID="a"><origin><time><value>{time}</value></time><latitude><value>-1</value></latitude>
            <longitude><value>120</value></longitude></origin><magnitude><mag><value>7.5</value></mag></magnitude></event></quakeml>
            """;
        var table = Files.Read($"time|latitude|longitude|mag\n{Time}|-1|120|4\n{time}|-1|120|7.5\n", new() { Now = Now });

        // BMKG's time without a zone is rightly read as WIB, so this row has another fault.
        var bmkg = $$"""{"Infogempa":{"gempa":[{"DateTime":"{{Time}}","Coordinates":"-1,east","Magnitude":"7.5"}] } }""";

        Assert.Equal(7.5, table.Skipped.Single().Magnitude);
        Assert.Equal(7.5, CatalogFile.ReadReply("bmkg", Encoding.UTF8.GetBytes(bmkg), new() { Now = Now }).Skipped.Single().Magnitude);
        Assert.All(
            Messages(time, "\"a\":1").Append(quakeMl),
            text => Assert.Equal(7.5, RejectedMagnitude.Find(Assert.Throws<InvalidInputException>(() => Parse(text)))));
    }

    private static ReportBatch Parse(string message) => EventMessage.Parse("mqtt/net", Encoding.UTF8.GetBytes(message), Now);

    /// <summary>The same M7.5 in the monitor's own JSON and in GeoJSON.</summary>
    private static string[] Messages(string time, string member) =>
    [
        $$"""{"id":"a","time":"{{time}}","latitude":-1,"longitude":120,"magnitude":7.5,{{member}} }""",
        $$"""{"type":"Feature","id":"a","geometry":{"coordinates":[120,-1]},"properties":{"time":"{{time}}","mag":7.5,{{member}} } }""",
    ];
}
