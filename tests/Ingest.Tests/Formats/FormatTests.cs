using System.Globalization;
using System.IO.Compression;
using System.Text;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Formats.Messages;
using Aftershock.Ingest.Reports;
using Aftershock.Models;
using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Tests.Formats;

public class FormatTests
{
    private const string QuakeMl = """
        <q:quakeml xmlns:q="http://quakeml.org/xmlns/quakeml/1.2" xmlns="http://quakeml.org/xmlns/bed/1.2"><eventParameters>
        <event publicID="e1"><type>earthquake</type><preferredOriginID>o2</preferredOriginID><preferredMagnitudeID>m2</preferredMagnitudeID>
        <origin publicID="o1"><time><value>2018-09-28T10:02:40Z</value></time></origin>
        <origin publicID="o2"><arrival><time><value>1</value></time></arrival><time><value>2018-09-28T10:02:45</value></time>
        <latitude><value>-0.25</value></latitude><longitude><value>119.85</value></longitude><depth><value>20000</value></depth></origin>
        <magnitude publicID="m1"><mag><value>6.4</value></mag></magnitude><magnitude publicID="m2"><mag><value>7.5</value></mag></magnitude>
        </event></eventParameters></q:quakeml>
        """;

    private const string Emsc = """
        {"type":"Feature","id":"e1","geometry":{"type":"Point","coordinates":[119.85,-0.25,-20]},
         "properties":{"time":"2018-09-28T10:02:45Z","depth":20,"evtype":"ke","mag":7.5,"unid":"e1"}}
        """;

    private const string OpenEew =
        """{"event_id":3,"cloud_t":1538128980.5,"orig_time":1538128965,"lat":-0.25,"lon":119.85,"dep":20,"mag":7.5}""";
    private const string Csep = "119.85,-0.25,7.5,2018-09-28T10:02:45.000000,20,0,\n";

    private static readonly Origin Palu = new(Synthetic.Time("2018-09-28T10:02:45"), new GeoPoint(-0.25, 119.85), 20, 7.5);
    private static readonly DateTimeOffset Now = Synthetic.Time("2020-01-01");

    public static TheoryData<string> Forms =>
    [
        QuakeMl,
        $"\n<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>{QuakeMl}",
        Emsc,
        $$"""{"action":"create","data":{{Emsc}}}""",
        """{"Infogempa":{"gempa":{"Tanggal":"28 Sep 2018","Jam":"17:02:45 WIB","Coordinates":"-0.25,119.85","""
            + "\"Magnitude\":\"7.5\",\"Kedalaman\":\"20 km\"}}}",
        "<Infogempa><gempa><eventid>b1</eventid><waktu>2018/09/28  10:02:45.000</waktu><lintang>-0.25</lintang><bujur>119.85</bujur>"
            + "<dalam>20</dalam><mag>7.5</mag></gempa></Infogempa>",
        "Date        Time           Lat      Lon     Dep M    MT   Region\n....\n"
            + "2018/09/28  10:02:45.000   0.25 S  119.85 E  20 7.5   -   Palu",
        "119.85\t-0.25\t2018.7408\t9\t28\t7.5\t20\t10\t2\t45.0\n",
        "  1.1985e+02  -2.5e-01  2.018e+03  9.0e+00  2.8e+01  7.5e+00  2.0e+01  1.0e+01  2.0e+00  4.5e+01  NaN  NaN  NaN\n",
        Csep,
        "Date,Time,Lat,NS,Lon,EW,Depth,Mag\n2018-09-28,10:02:45,0.25,S,119.85,E,20,7.5\n",
        "Tanggal,Jam,Zona,Lintang,,Bujur,,Kedalaman,Mag\n2018-09-28,17:02:45,WIB,0.25,LS,119.85,BT,20,7.5\n",
        "time,zone,lat,lon,depth,mag\n2018-09-28 10:02:45,Palu-Koro,-0.25,119.85,20,7.5\n",
        "Tanggal,Jam,Lintang,Bujur,Kedalaman,Mag\n,(WIB),(LS),(BT),(km),\n2018-09-28,17:02:45,0.25,119.85,20,7.5\n",
        "Judul\nTanggal;\"Jam\n(WIB)\";Lintang;Bujur;\"Kedalaman\n(km)\";Mag\r\n2018-09-28;17:02:45;-0,25;119,85;20;7,5\r\n",
        "\"Place, region\",Time (UTC +7),Lat (deg S),Lon (deg E),Depth,Mag\nPalu,2018-09-28 17:02:45,0.25,119.85,20,7.5\n",
        "Tanggal,Jam (hh:mm:ss WIB),Lintang (oLS),Bujur (ºBT),Depth,Mag\n28/09/2018,17:02:45,0.25,119.85,20,7.5\n",
        "[Katalog]\nWaktu,Garis Lintang Selatan,Bujur Timur,Kedalaman,Mag\n2018-09-28 10:02:45,0.25,119.85,20,7.5\n",
        "// Palu\nyyyy mm dd hh mm ss lat lon depth mag\n2018 09 28 10 02 45 -0.25 119.85 20 7.5\n",
        "year,month,day,hour,min,sec,ms,Lat (south),lon,depth,mw,mb,mag\n2018,9,28,10,2,45,0,0.25,119.85,20,,7.5,\n",
        "YR MO DY HR MN SC LAT LON DEPTH MAG\n2018 09 28 10 02 45 -0.25 119.85 20 7.5\n",
        "year,month,day,h,m,s,lat,lon,depth,mw\n2018,09,28,10,02,45,-0.25,119.85,20,7.5\n",
        "time,lat,lon,depth,Mw,mb,Ms,event type\n2018-09-28T10:02:45Z,-0.25,119.85,20,,7.5,7.7,mainshock\n",
        "no,time,lat,lon,depth,mag\n# a,b,c,d,e,f\n#N/A,2018-09-28T10:02:45Z,-0.25,119.85,20,7.5\n",
        "EVENTID,DATE,TIME,LAT,LON,DEPTH,AUTHOR,TYPE,MAG\n61,2018-09-28,10:02:45,-0.25,119.85,20,GCMT,MW,7.5,ISC,mb,6.5\n",
        $"// saved today\n/* from EMSC */ {Emsc}",
        """{"geometry":{"coordinates":[119.85,-0.25]},"properties":{"Time":"2018/09/28 10:02:45+00","Mag":7.5,"DEPTH":20}}""",
        "lon,lat,mag,time_string,depth,catalog_id,event_id\n" + Csep + ",,,,,7,\n",
        "# year month day hour min sec lat lon depth (km) mag place\n2018 9 28 10 2 45 -0.25 119.85 20 7.5 north of Palu\n",
        "Tahun;Bulan;Tanggal;Jam;Menit;Detik;Lintang;Bujur;Kedalaman;Magnitudo\n2018;9;28;10;2;45,0;-0,25;119,85;20;7,5\n",
        "No;Tanggal Kejadian;Waktu Gempa (WIT);Lintang (°LS);Bujur (BT);Kedalaman (Km);Kekuatan (SR);Jenis\n"
            + "1;Jumat, 28 September 2018;19.02.45;0,25;119,85;20;M 7,5;Susulan\n",
        "Tanggal,Pukul,Zona Waktu,Lat,Long,Depth,Mw\n2018-09-28 00:00:00,1899-12-30 18:02:45,WITA,0.25°LS,119.85°BT,20,7.5\n",
        "time,year,month,day,latitude,longitude,depth,magnitude,type\n2018-09-28 10:02:45+00:00,2018,9,28,-0.25,119.85,20,7.5,Mw\n",
        "time,latitude,longitude,depth,magnitude\n1538128965000,-0.25,119.85,20,7.5\n",
        "Earthquakes by time, latitude, longitude and magnitude\nEvent ID,Date time,Latitude,Longitude,Magnitude,Mag Type,Depth (km)\n"
            + "bmg1,2018-09-28T10:02:45Z,-0.25,119.85,7.5,Mw,20\n",
    ];

    [Theory]
    [MemberData(nameof(Forms))]
    public void Every_form_gives_the_same_earthquake_in_an_indonesian_culture_too(string text)
    {
        var indonesian = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        indonesian.NumberFormat.NumberDecimalSeparator = ",";
        indonesian.NumberFormat.NumberGroupSeparator = ".";
        indonesian.DateTimeFormat.TimeSeparator = ".";
        indonesian.DateTimeFormat.ShortDatePattern = "dd/MM/yyyy";
        CultureInfo.CurrentCulture = indonesian;
        byte[][] encoded = [Encoding.UTF8.GetBytes(text), [.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes(text)]];
        foreach (var bytes in encoded)
        {
            var batch = Files.Read(bytes);

            Assert.Empty(batch.Skipped);
            Assert.Equal(Palu, batch.Reports.Single().Origin);
            Assert.NotNull(batch.Reports[0].ToEarthquake("x"));
        }
    }

    [Theory]
    [MemberData(nameof(Forms))]
    [InlineData(OpenEew)]
    public void Mutated_input_gives_a_result_or_a_clear_error(string text)
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var bytes = Files.Mutate(text, seed);
            Exception[] errors = [Record.Exception(() => Files.Read(bytes)), Record.Exception(() => EventMessage.Parse("s", bytes, Now))];
            Assert.All(errors, error => Assert.True(error is null or InvalidInputException, $"seed {seed}: {error}"));
        }
    }

    [Theory]
    [InlineData(QuakeMl)]
    [InlineData(Emsc)]
    [InlineData(OpenEew)]
    public void A_message_in_another_format_belongs_to_its_sender(string text)
    {
        var report = EventMessage.Parse("mqtt/a", Encoding.UTF8.GetBytes(text), Now).Reports.Single();

        Assert.Equal(("mqtt/a", Palu), (report.Source, report.Origin));
    }

    [Fact]
    public void A_feature_without_a_geometry_can_withdraw_its_report()
    {
        var message = """{"type":"Feature","id":"e1","geometry":null,"properties":{"status":"deleted"}}"""u8;

        Assert.Equal("e1", EventMessage.Parse("mqtt/a", message, Now).Withdrawals.Single().Id);
    }

    [Fact]
    public void A_mapping_reaches_into_objects_and_arrays_and_converts_units()
    {
        var fields = new FieldMapping
        {
            Id = "q.key",
            Time = "q.at",
            Longitude = "q.where.0",
            Latitude = "q.where.1",
            Depth = "q.where.2",
            Magnitude = "size",
            TimeUnit = TimeUnit.Milliseconds,
            KmPerDepthUnit = 0.001,
        };
        var message = """{"q":{"key":9,"at":1538128965000,"where":[119.85,-0.25,20000]},"size":"7.5"}"""u8.ToArray();

        Assert.Equal(new Report("s", "9", Palu), EventMessage.Parse("s", message, Now, fields).Reports.Single());
        Assert.Contains("count of seconds", Assert.Throws<InvalidInputException>(
            () => EventMessage.Parse("s", message, Now, fields with { TimeUnit = TimeUnit.Seconds })).Message);
    }

    [Fact]
    public void A_damaged_first_row_of_zmap_does_not_pass_for_a_title() => Assert.Equal(
        "file line 2", Files.Read("Palu\nx -20 2018.5 7 2 5 10 0 0 0\n120 -20 2018.5 7 2 5 10 0 0 0\n").Skipped.Single().Where);

    [Fact]
    public void Quakeml_that_no_longer_exists_is_a_withdrawal() =>
        Assert.Equal("e1", Files.Read(QuakeMl.Replace(">earthquake<", ">not existing<")).Withdrawals.Single().Id);

    [Fact]
    public void Longitudes_from_0_to_360_and_a_decimal_year_rounded_upwards_are_put_right()
    {
        var last = Files.Read("181.5 -20 2018.5 7 2 5 10 0 0 0\n359 -20 2019.000 12 31 5 10 23 59 59.996\n").Reports[1].Origin;

        Assert.Equal((-1, Synthetic.Time("2018-12-31T23:59:59.996")), (last.Epicentre.Longitude, last.Time));
    }

    [Theory]
    [InlineData("<!DOCTYPE q [<!ENTITY a \"aaaa\">]>" + QuakeMl, "DOCTYPE")]
    [InlineData("<!DOCTYPE html><html><body>Sign in</body></html>", "web page")]
    [InlineData("<seiscomp><EventParameters/></seiscomp>", "root 'seiscomp'")]
    [InlineData("<quakeml><eventParameters><event>", "not valid XML")]
    [InlineData(Csep + "119.85,-0.25,7.5,2018-09-28T10:02:45.000000,20,1,\n", "many simulated catalogues")]
    [InlineData("tgl,ot,lat,lon,mag\n28/09/2018,02:45.3,-0.25,119.85,7.5", "lost its hour")]
    [InlineData("time,lat,lon,mag\n43371.418,-0.25,119.85,7.5", "format that column as a date")]
    public void What_cannot_be_read_rightly_is_refused_with_the_cause(string text, string reason) =>
        Assert.Contains(reason, Assert.Throws<InvalidInputException>(() => Files.Read(text)).Message);

    [Theory]
    [InlineData("<quakeml><event>", "<a>", 100, "limit of 64 levels")]
    [InlineData("{\"features\":", "[", 100, "depth of 64")]
    [InlineData("", "x", 2_000_000, "longer than the limit")]
    public void Input_past_a_limit_is_refused(string start, string repeated, int times, string reason) => Assert.Contains(
        reason, Assert.Throws<InvalidInputException>(() => Files.Read(start + string.Concat(Enumerable.Repeat(repeated, times)))).Message);

    [Fact]
    public void Gzip_that_is_cut_short_or_unpacks_without_end_is_refused()
    {
        var whole = Pack(Encoding.UTF8.GetBytes(Synthetic.ToCsv(Synthetic.Catalog(3, Synthetic.Years(3)))));

        Assert.Contains("cut short", Assert.Throws<InvalidInputException>(() => Files.Read(whole[..^300])).Message);
        Assert.Contains("unpacks to more than", Assert.Throws<InvalidInputException>(
            () => TextDecoder.Open(new MemoryStream(Pack(new byte[70 << 20]))).ReadToEnd()).Message);

        static byte[] Pack(byte[] bytes)
        {
            using var packed = new MemoryStream();
            using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            {
                gzip.Write(bytes);
            }

            return packed.ToArray();
        }
    }
}
