using System.Collections.Specialized;
using System.Globalization;
using System.Net;
using System.Web;

namespace Aftershock.Host.Tests.BadDays;

/// <summary>The queries of an FDSN event service. All earthquakes of a scenario lie in the box that the monitor asks for.</summary>
internal abstract class EventService(Party agency, Scenario scenario, TimeProvider clock, Random random, ServedLog served)
    : AgencyServer(agency, scenario, clock, random, served)
{
    private const int CappedRows = 6;
    private const double MaxDaysWhenSlow = 5;
    private const double UnlistedMinMagnitude = 6;

    protected override HttpResponseMessage Answer(HttpRequestMessage request)
    {
        var query = HttpUtility.ParseQueryString(request.RequestUri.Query);
        if (query["eventid"] is { } id)
        {
            var time = Fault is { Kind: FaultKind.Frozen } fault ? fault.Period.From : Now;
            return AnswerLookUp(ReportsAt(time).FirstOrDefault(x => x.Values.Id == id || x.FormerId == id));
        }

        var from = ReadTime(query, "starttime").Value;
        var to = ReadTime(query, "endtime") ?? Now;
        var updatedAfter = ReadTime(query, "updatedafter");
        var withDeleted = query["includedeleted"] is not null;
        if (Fault?.Kind == FaultKind.SlowQueries && (withDeleted || (to - from).TotalDays > MaxDaysWhenSlow))
        {
            return Reply(HttpStatusCode.GatewayTimeout);
        }

        var listTime = DrawListTime(request.RequestUri);
        var matches = ReportsAt(listTime)
            .Where(x => x.Values.Time >= from && x.Values.Time <= to && !(x.At < updatedAfter) && (withDeleted || !x.IsDeleted))
            .OrderBy(x => x.Values.Time)
            .ToList();
        var isCut = Fault?.Kind == FaultKind.Capped && matches.Count > CappedRows;
        return List(isCut ? matches[..CappedRows] : matches, listTime, hasNewest: !isCut && to >= Now.AddMinutes(-5));
    }

    protected HttpResponseMessage List(List<Publication> reports, DateTimeOffset listTime, bool hasNewest)
    {
        var fault = Fault;
        if (fault?.Kind == FaultKind.Unlisted)
        {
            reports.RemoveAll(x => x.Values.Magnitude >= UnlistedMinMagnitude && x.At < fault.Period.From);
        }

        if (hasNewest && fault?.Kind is not (FaultKind.Empty or FaultKind.Truncated))
        {
            Served.RecordCompleteList(Agency, listTime);
        }

        return AnswerList(reports, listTime);
    }

    protected abstract HttpResponseMessage AnswerList(List<Publication> reports, DateTimeOffset listTime);

    /// <summary><paramref name="report"/> is null if there is none of that id.</summary>
    protected abstract HttpResponseMessage AnswerLookUp(Publication report);

    private static DateTimeOffset? ReadTime(NameValueCollection query, string name) =>
        query[name] is { } text ? DateTimeOffset.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal) : null;
}
