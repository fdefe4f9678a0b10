using System.Net;

namespace Aftershock.Host.Tests.BadDays;

/// <summary>What the three agencies share: their reports as of a time, and the faults that change a list.</summary>
internal abstract class AgencyServer(Party agency, Scenario scenario, TimeProvider clock, Random random, ServedLog served)
    : SimulatedServer(agency, scenario, clock, random)
{
    private const int TruncatedLength = 60;

    private static readonly TimeSpan OldCopyAge = TimeSpan.FromMinutes(10);

    private readonly Publication[] _newestFirst = [.. scenario.Publications.Where(x => x.Agency == agency).Reverse()];
    private readonly HashSet<string> _pathsJustServedOld = [];

    protected Party Agency => agency;

    protected ServedLog Served => served;

    /// <summary>The latest version of each report, with the deleted ones if their deletion was announced.</summary>
    protected IEnumerable<Publication> ReportsAt(DateTimeOffset time) => Fault?.Kind == FaultKind.Empty
        ? []
        : _newestFirst.Where(x => x.At <= time).DistinctBy(x => x.Subject).Where(x => !x.IsUnannounced);

    /// <summary>The moment whose reports the next list shows.</summary>
    protected DateTimeOffset DrawListTime(Uri url)
    {
        if (!_pathsJustServedOld.Remove(url.AbsolutePath) && Fault?.Kind == FaultKind.OldCopies && Random.Chance(0.5))
        {
            _pathsJustServedOld.Add(url.AbsolutePath);
            return Now - OldCopyAge;
        }

        return Fault is { Kind: FaultKind.Frozen } fault ? fault.Period.From : Now;
    }

    protected HttpResponseMessage Serve(IEnumerable<Publication> reports, string body)
    {
        if (Fault?.Kind == FaultKind.Truncated)
        {
            return Reply(HttpStatusCode.OK, body[..Math.Min(body.Length - 2, TruncatedLength)]);
        }

        served.Record(reports);
        return Reply(HttpStatusCode.OK, body);
    }
}
