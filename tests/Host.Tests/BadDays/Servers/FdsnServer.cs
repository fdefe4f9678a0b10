using System.Net;

namespace Aftershock.Host.Tests.BadDays;

internal sealed class FdsnServer(Scenario scenario, TimeProvider clock, Random random, ServedLog served)
    : EventService(Party.Fdsn, scenario, clock, random, served)
{
    private const string Header = "#EventID|Time|Latitude|Longitude|Depth/km|Magnitude|EventLocationName\n";

    protected override HttpResponseMessage AnswerList(List<Publication> reports, DateTimeOffset listTime) => reports.Count == 0
        ? Reply(Fault?.Kind == FaultKind.Truncated ? HttpStatusCode.OK : HttpStatusCode.NoContent)
        : Serve(reports, Header + string.Concat(reports.Select(ToRow)));

    protected override HttpResponseMessage AnswerLookUp(Publication report) => AnswerList(report is null ? [] : [report], Now);

    private static string ToRow(Publication report)
    {
        var (id, time, (latitude, longitude), depthKm, magnitude) = report.Values;
        return $"{id}|{time.UtcDateTime:s}|{latitude}|{longitude}|{depthKm}|{magnitude}|Sulawesi\n";
    }
}
