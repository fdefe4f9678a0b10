using Aftershock.Ingest.Association;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Reports;
using Aftershock.Models;
using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Tests.Formats;

/// <summary>Real replies. The expected values were read off the files.</summary>
public class SampleTests
{
    private const string Bmkg = "bmkg/catalogue_2018-09-28_3d.csv";
    private const string Usgs = "usgs/query_indonesia_2018-09-28_7d.csv";

    [Theory]
    [InlineData("usgs/all_week_2020-07-16.geojson", 138, "2020-07-15T21:39:40.645", 7.4708, -81.922, 5.66, 5.8)]
    [InlineData("usgs/fdsn_detail_ci3144585.geojson", 1, "1994-01-17T12:30:55.39", 34.213, -118.537, 18.202, 6.7)]
    [InlineData("usgs/fdsn_null_depth.geojson", 15, "1732-09-16T16:00:00", 45.5, -73.6, null, 6.3)]
    [InlineData(Usgs, 168, "2018-09-28T10:02:45.25", -0.2559, 119.8462, 20.0, 7.5)]
    [InlineData("fdsn/emsc_text.txt", 6, "2017-10-24T10:47:47.2", -7.33, 123.03, 548.0, 6.7)]
    [InlineData("fdsn/geofon_text.txt", 1, "2026-10-01T01:29:17.05", 36.047, 68.87, 10.0, 5.28)]
    [InlineData("fdsn/iris_gcmt_text.txt", 2, "2010-02-27T06:35:14", -35.98, -73.15, 23.2, 8.8)]
    [InlineData("fdsn/isc_text.txt", 7, "2025-09-18T18:58:14.939", 53.1426, 160.7206, 27.0, 7.86)]
    [InlineData("fdsn/knmi_text_no_magnitude.txt", 1, "2026-09-29T06:44:48.4", 51.389, 2.715, 0.0, null)]
    [InlineData("fdsn/seiscomp_text.txt", 5, "2021-06-23T05:39:42.26", -22.619, 171.769, 30.2, 5.39)]
    [InlineData("fdsn/seiscomp_gfz_quakeml.xml", 5, "2021-06-23T05:39:42.26", -22.619, 171.769, 30.2, 5.39)]
    [InlineData("fdsn/usgs_quakeml_blasts.xml", 2, "2014-11-06T00:24:42.24", 35.0476667, -117.6623333, 0.01, 1.54)]
    [InlineData("fdsn/usgs_quakeml_us1000778i.xml", 1, "2016-11-13T11:02:56.34", -42.7373, 173.054, 15.11, 7.8)]
    [InlineData("bmkg/autogempa.xml", 1, "2021-10-04T10:59:19", 1.04, 126.96, 17.0, 4.7)]
    [InlineData("bmkg/autogempa_felt.json", 1, "2021-10-05T11:00:27", -8.15, 118.1, 20.0, 4.5)]
    [InlineData("bmkg/autogempa_m5.json", 1, "2021-10-13T03:08:42", -0.14, 133.02, 10.0, 5.3)]
    [InlineData("bmkg/gempadirasakan.json", 5, "2026-09-28T14:43:09", 5.19, 94.41, 10.0, 4.5)]
    [InlineData("bmkg/gempaterkini_2021-12-14_flores.json", 12, "2021-12-14T03:20:23", -7.59, 122.24, 10.0, 7.4)]
    [InlineData("bmkg/gempaterkini_2023-07-12.json", 15, "2023-07-12T08:39:35", -10.01, 118.81, 10.0, 5.3)]
    [InlineData("bmkg/inatews_datagempa.json", 1, "2022-02-14T05:57:47", -4.52, 100.93, 12.0, 4.2)]
    [InlineData("bmkg/inatews_realtime.geojson", 1, "2022-09-25T13:03:33.941", 0.319303, 122.090919, 153.192871, 2.575533)]
    [InlineData("bmkg/repogempa_raw_20180928.html", 143, "2018-09-28T10:02:43.674", -0.22, 119.85, 10.0, 7.5)]
    [InlineData(Bmkg, 319, "2018-09-28T06:16:02.194", 4.98, 126.56, 372.0, 3.5)]
    public void A_real_file_gives_its_events(
        string path, int count, string time, double latitude, double longitude, double? depthKm, double? magnitude)
    {
        var batch = Files.Sample(path);
        var events = Associator.PreferredReports([batch]);

        Assert.Empty(batch.Skipped);
        Assert.Equal(count, events.Count);
        Assert.Contains(
            new Origin(Synthetic.Time(time), new GeoPoint(latitude, longitude), depthKm, magnitude), events.Select(x => x.Origin));
    }

    [Theory]
    [InlineData("usgs/fdsn_400_over_limit.txt", "Error 400")]
    [InlineData("usgs/fdsn_409_deleted.txt", "Error 409")]
    [InlineData("usgs/fdsn_count_over_limit.json", "exceeds search limit")]
    public void A_saved_error_is_refused_in_its_own_words(string path, string reason) =>
        Assert.Contains(reason, Assert.Throws<InvalidInputException>(() => Files.Sample(path)).Message);

    [Fact]
    public void Blasts_are_no_earthquakes_and_a_deletion_is_no_event()
    {
        var blasts = Files.Sample("fdsn/usgs_quakeml_blasts.xml").Reports;

        Assert.Equal([("usgs", "ci37285320"), ("usgs", "uw60916552")], blasts.Select(x => (x.Source, x.Id)));
        Assert.All(blasts, report => Assert.Null(report.ToEarthquake("x")));
        Assert.Equal("20260919_0000246", Files.Sample("fdsn/emsc_websocket_delete.json").Withdrawals.Single().Id);
    }

    [Fact]
    public void Bmkgs_page_and_its_csv_agree() => Assert.Equal(
        Files.Sample(Bmkg).Reports.Where(x => x.Origin.Time.Day == 28).Select(x => (x.Origin, x.Place)).ToHashSet(),
        [.. Files.Sample("bmkg/repogempa_raw_20180928.html").Reports.Select(x => (x.Origin, x.Place))]);

    [Fact]
    public void The_flores_mainshock_is_one_event_however_often_it_is_stored()
    {
        var catalog = new MemoryCatalog();
        var feed = Files.Sample("bmkg/gempaterkini_2021-12-14_flores.json");
        CatalogEdit.Apply(feed, catalog);

        Assert.Equal(feed.Reports.Count, CatalogEdit.Apply(feed, catalog).Unchanged);
        Assert.Equal([7.4], catalog.Events.Select(x => x.Preferred.Origin.Magnitude).Where(magnitude => magnitude > 7));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_three_days_of_palu_merge_alike_in_any_order(int seed)
    {
        Report[] reports = [.. Files.Sample(Usgs).Reports.Where(x => x.Origin.Time.Month == 9), .. Files.Sample(Bmkg).Reports];
        var catalog = new MemoryCatalog();
        new Random(seed).Shuffle(reports);
        Array.ForEach(reports, report => catalog.Add(report));

        // A separate search, for the BMKG event nearest in time to each of USGS's 104, also finds 82 within 16 s and 100 km.
        Assert.Equal((104 + 319 - 82, 82), (catalog.Events.Count, catalog.Events.Count(x => x.ReportCount == 2)));
        Assert.Equal(Associator.PreferredReports([new ReportBatch { Reports = reports }]), catalog.Events.Select(x => x.Preferred));
        Assert.Equal(
            ("usgs", 2),
            catalog.Events.Where(x => x.Preferred.Origin.Magnitude > 7).Select(x => (x.Preferred.Source, x.ReportCount)).Single());
    }

    [Fact]
    public void Fdsn_text_is_utc_whatever_zone_the_user_works_in()
    {
        var bytes = File.ReadAllBytes(Needs.Shared("data/samples/fdsn/geofon_text.txt"));

        Assert.Equal(1, Files.Read(bytes, new ReadOptions { TimeZone = TimeText.ParseZone("WIB") }).Reports[0].Origin.Time.Hour);
    }
}
