using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sources;
using Aftershock.Ingest.Sources.Bmkg;

namespace Aftershock.Host.Api;

/// <summary><c>coveredUntil</c> is the end of the last period for which the source's catalogue is complete.</summary>
internal sealed record SourceView(
    string Name,
    SourceState State,
    DateTimeOffset? LastContactAt,
    DateTimeOffset? CoveredUntil,
    double? AgeSeconds,
    string? Error,
    double? Progress,
    long Received,
    long Rejected,
    Skipped? LastRejection,
    long Failures)
{
    /// <summary>Whom to name where the source's data are shown.</summary>
    public string? Credit => Name switch
    {
        Report.UsgsSource => "U.S. Geological Survey",
        Report.BmkgSource => BmkgOptions.Credit,
        _ => Name.Split('/') is ["fdsn", var agency] ? agency.ToUpperInvariant() : null,
    };

    public static SourceView From(SourceStatus x, IEnumerable<Coverage> coverage, DateTimeOffset now)
    {
        var until = coverage.Where(c => c.Source == x.Name).Max(c => (DateTimeOffset?)c.Period.To);
        var ageSeconds = now - until is { } age ? Math.Max(0, Math.Round(age.TotalSeconds)) : (double?)null;
        return new SourceView(
            x.Name, x.State, x.LastContactAt, until, ageSeconds, x.Error, x.Progress, x.Received, x.Rejected, x.LastRejection, x.Failures);
    }
}
