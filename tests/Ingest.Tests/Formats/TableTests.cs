using System.IO.Compression;
using System.Text;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Reports;
using Aftershock.Models;
using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Tests.Formats;

public class TableTests
{
    private const string Header = "time,latitude,longitude,depth,mag,place\n";
    private const string Row = "2018-09-28T10:02:45.250Z,-0.25,119.85,20,7.5,Palu\n";

    private static readonly Origin Palu = new(Synthetic.Time("2018-09-28T10:02:45.25"), new GeoPoint(-0.25, 119.85), 20, 7.5);

    [Theory]
    [InlineData(Header + Row)]
    [InlineData("My export\n\n" + Header + ",,,,,\n" + Row + "\n\n")]
    [InlineData(Header + Row + Header + Row)]
    [InlineData("sep=;\r\nTime;Lat;Lon;Depth (km);Magnitude\r\n2018-09-28 10:02:45,25;-0,25;119,85;20;7,5\r\n")]
    [InlineData("\"mag\",\"lon\",\"lat\",\"time\",\"depth_m\"\n\"7,5\",\"119,85\",\"−0,25\",\"2018-09-28T17:02:45.25+07:00\",20000")]
    [InlineData("Tanggal\tJam\tLintang\tBujur\tKedalaman\tMagnitudo\n28 Sep 2018\t18:02:45.25 WITA\t0.25 LS\t119.85 BT\t20 km\t7.5\n")]
    [InlineData("Date,Time (WIB),Latitude,Longitude,Depth,M\n9/28/2018,5:02:45.25 PM,0.25 S,119.85 E,20,7.5\n")]
    [InlineData("#EventID|Time|Latitude|Longitude|Depth/km|Magnitude\ngfz1|2018-09-28T10:02:45.25|-0.25|119.85|20|7.5\n")]
    public void Tables_as_people_save_them_give_the_same_event(string text)
    {
        var batch = Files.Read(text);

        Assert.Empty(batch.Skipped);
        Assert.Equal(Palu, batch.Reports.Distinct().Single().Origin);
    }

    [Theory]
    [InlineData(65001, true)]
    [InlineData(65001, false)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void Any_encoding_keeps_a_names_accents_compressed_or_not(int codePage, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] bytes =
        [
            .. marked ? encoding.GetPreamble() : [],
            .. encoding.GetBytes(Header + Row.Replace("Palu", "\"Réunion, \"\"São\"\" – x\"")),
        ];
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        Assert.All([bytes, packed.ToArray()], x => Assert.Equal("Réunion, \"São\" – x", Files.Read(x).Reports.Single().Place));
    }

    [Theory]
    [InlineData("2018-09-28T10:02:45Z,119.85,-0.25,20,7.5,x", "latitude is 119.85, outside -90 to 90")]
    [InlineData("2018-09-28T10:02:45Z,-0.25,119.85,20,12,x", "magnitude is 12")]
    [InlineData("2018-09-28T10:02:45Z,-0.25,east,20,7,x", "longitude 'east' is not a number")]
    [InlineData("2018-02-30T10:02:45Z,-0.25,119.85,20,7,x", "does not exist")]
    [InlineData("2018-09-28 17.5,-0.25,119.85,20,7,x", "one digit for its minutes")]
    [InlineData("########,-0.25,119.85,20,7,x", "time '########'")]
    [InlineData("2118-09-28T10:02:45Z,-0.25,119.85,20,7,x", "in the future")]
    [InlineData("2018-09-28T10:02:45Z,-0.25,119.85,20,7", "5 cells where the header has 6")]
    [InlineData("2018-09-28T10:02:45Z,-0,25,119,85,20,7,5,x", "9 cells")]
    public void A_bad_row_is_named_and_costs_no_other(string row, string reason)
    {
        var batch = Files.Read($"title\n{Header}{row}\n{Row}", new ReadOptions { Now = Synthetic.Time("2020-01-01") });

        Assert.Equal(Palu, batch.Reports.Single().Origin);
        Assert.Equal("file line 3", batch.Skipped.Single().Where);
        Assert.Contains(reason, batch.Skipped.Single().Reason);
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("time,latitude,longitude\n2018-09-28,1,2", "no column for magnitude")]
    [InlineData("Error 400: Bad Request", "starts 'Error 400: Bad Request'")]
    [InlineData(Header + "03/04/2020 10:00,1,2,3,4,x", "--date-order")]
    [InlineData(Header + "28/09/2018,1,2,3,4,x\n09/28/2018,1,2,3,4,x", "--date-order")]
    [InlineData(Header + "2018-09-28,1,2,3,4,\"x\n" + Row + Row, "line 2: a quotation mark is not closed")]
    [InlineData(Header + "yesterday,1,2,3,4,x", "no event could be read. file line 2")]
    [InlineData("PK\u0003\u0004", "workbook")]
    public void A_file_that_cannot_be_read_is_refused_with_the_cause(string text, string reason) =>
        Assert.Contains(reason, Assert.Throws<InvalidInputException>(() => Files.Read(text)).Message);

    [Fact]
    public void The_order_of_day_and_month_comes_from_a_later_row_or_the_option()
    {
        const string Ambiguous = Header + "03/04/2020,1,2,3,4,x\n";

        Assert.Equal(4, Files.Read(Ambiguous + "13/04/2020,1,2,3,4,x").Reports[0].Origin.Time.Month);
        Assert.Equal(3, Files.Read(Ambiguous, new ReadOptions { DateOrder = DateOrder.MonthFirst }).Reports[0].Origin.Time.Month);
    }

    [Fact]
    public void A_time_without_a_zone_is_utc_with_a_warning_unless_a_zone_is_given()
    {
        const string Text = Header + "2018-09-28 17:02:45.25,-0.25,119.85,20,7.5,x";
        var warnings = new List<string>();

        Assert.Equal(
            Palu, Files.Read(Text, new ReadOptions { TimeZone = TimeText.ParseZone("WIB"), Warn = warnings.Add }).Reports[0].Origin);
        Assert.Empty(warnings);
        Assert.Equal(17, Files.Read(Text, new ReadOptions { Warn = warnings.Add }).Reports[0].Origin.Time.Hour);
        Assert.Contains("--time-zone", warnings.Single());
    }

    [Theory]
    [InlineData("-")]
    [InlineData("NA")]
    [InlineData("6.13E+08")]
    public void Rows_that_share_a_stand_in_for_an_id_stay_apart(string id) =>
        Assert.Equal(2, Files.Read($"id,{Header}{id},{Row}{id},2018-09-29,1,2,3,4,x").Reports.DistinctBy(report => report.Id).Count());

    [Fact]
    public void An_id_may_be_used_again_for_a_revision_but_not_for_another_earthquake()
    {
        var batch = Files.Read($"id,{Header}a,{Row}a,2018-09-28T10:02:47Z,1,2,3,4,x\na,2018-09-29,1,2,3,4,x");

        Assert.Equal(2, batch.Reports.Count);
        Assert.Contains("another earthquake on line 2", batch.Skipped.Single().Reason);
    }

    [Fact]
    public void Milliseconds_do_not_stand_in_for_a_missing_magnitude() => Assert.Null(
        Files.Read("year,month,day,hour,min,sec,ms,lat,lon,mag,n\n2018,9,28,10,2,45,7,1,120,,1").Reports.Single().Origin.Magnitude);

    [Fact]
    public void Another_networks_table_does_not_pass_for_usgs() =>
        Assert.Equal(["file/file", "usgs"], Files.Read($"id,net,{Header}1,IA,{Row}ci1,ci,{Row}").Reports.Select(report => report.Source));

    [Theory]
    [InlineData("946684800")]
    [InlineData("946684800000")]
    public void A_count_since_1970_may_be_of_the_last_century(string count) =>
        Assert.Equal(Synthetic.Time("2000-01-01"), Files.Read($"{Header}{count},1,2,3,4,x").Reports.Single().Origin.Time);

    [Fact]
    public void Latitudes_with_and_without_a_sign_under_a_southern_title_get_a_warning()
    {
        var warnings = new List<string>();
        Files.Read(
            $"time,lat (LS),lon,depth,mag,place\n{Row}2018-09-29T00:00Z,0.35,120,10,5,x", new ReadOptions { Warn = warnings.Add });

        Assert.Contains("all taken as south", warnings.Single());
    }

    [Fact]
    public void Usgs_csv_is_read_with_its_ids()
    {
        var batch = Files.Sample("usgs/query_indonesia_2018-09-28_7d.csv");
        var mainshock = batch.Reports.MaxBy(report => report.Origin.Magnitude);

        Assert.Empty(batch.Skipped);
        Assert.Equal(("usgs", "us1000h3p4", "mww"), (mainshock.Source, mainshock.Id, mainshock.MagnitudeType));
        Assert.Equal(Palu with { Epicentre = new GeoPoint(-0.2559, 119.8462) }, mainshock.Origin);
    }
}
