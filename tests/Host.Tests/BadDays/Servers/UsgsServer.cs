using System.Net;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Tests.BadDays;

internal sealed class UsgsServer(Scenario scenario, TimeProvider clock, Random random, ServedLog served)
    : EventService(Party.Usgs, scenario, clock, random, served)
{
    private static readonly Dictionary<string, int> FeedDays = new()
    {
        ["all_day.geojson"] = 1,
        ["all_week.geojson"] = 7,
        ["all_month.geojson"] = 30,
    };

    protected override bool IsWeakestFeed(Uri url) => FeedDays.ContainsKey(url.Segments[^1]);

    protected override HttpResponseMessage Answer(HttpRequestMessage request)
    {
        if (!FeedDays.TryGetValue(request.RequestUri.Segments[^1], out var days))
        {
            return base.Answer(request);
        }

        var listTime = DrawListTime(request.RequestUri);
        var reports = ReportsAt(listTime).Where(x => !x.IsDeleted && x.Values.Time >= listTime.AddDays(-days)).ToList();
        if (Fault?.Kind != FaultKind.Empty)
        {
            // The feeds cover the world, so one that works is never empty.
            var inAlaska = new Earthquake("alaska", listTime.AddHours(-1), new GeoPoint(61, -150), 10, 2);
            reports.Add(new Publication(Party.Usgs, listTime, inAlaska.Id, inAlaska));
        }

        return List(reports, listTime, hasNewest: true);
    }

    protected override HttpResponseMessage AnswerList(List<Publication> reports, DateTimeOffset listTime) => Serve(reports, $$"""
        {"type":"FeatureCollection","metadata":{"generated":{{listTime.ToUnixTimeMilliseconds()}},"count":{{reports.Count}}},
        "features":[{{string.Join(',', reports.Select(ToFeature))}}]}
        """);

    protected override HttpResponseMessage AnswerLookUp(Publication report) => report switch
    {
        null => Reply(HttpStatusCode.NotFound, "Error 404: Not Found"),
        { IsDeleted: true } => Reply(HttpStatusCode.Conflict, "Error 409: Conflict"),
        _ => Serve([report], ToFeature(report)),
    };

    private static string ToFeature(Publication report)
    {
        var (id, time, (latitude, longitude), depthKm, magnitude) = report.Values;
        return $$"""
            {"type":"Feature","id":"{{id}}","geometry":{"type":"Point","coordinates":[{{longitude}},{{latitude}},{{depthKm}}]},
            "properties":{"mag":{{magnitude}},"time":{{time.ToUnixTimeMilliseconds()}},"updated":{{report.At.ToUnixTimeMilliseconds()}},
            "status":"{{(report.IsDeleted ? "deleted" : "reviewed")}}","net":"us","type":"earthquake",
            "ids":",{{id}},{{(report.FormerId is null ? "" : $"{report.FormerId},")}}"} }
            """;
    }
}
