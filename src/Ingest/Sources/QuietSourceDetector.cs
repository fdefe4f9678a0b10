using Aftershock.Models.Catalogs;

namespace Aftershock.Ingest.Sources;

/// <summary>Notices a source that answers, but has listed no new earthquake for much longer than is usual for it.</summary>
internal sealed class QuietSourceDetector(string source, IReportArchive archive, SourceHealth health, TimeProvider clock)
{
    private const int MinReports = 20;
    private const int MaxReports = 1000;

    // During a dense sequence the usual gaps are minutes long, and an agency's analysts may be hours behind.
    private static readonly TimeSpan MinSilence = TimeSpan.FromHours(6);

    public PollingJob CreateJob() => new("checking the age of its newest earthquake", _ => Task.FromResult(Check()));

    /// <summary>A source that is failing or downloading is not judged.</summary>
    private PollOutcome Check()
    {
        if (health.Status.State == SourceState.Ok)
        {
            health.SetQuietSince(FindQuietSince());
        }

        return PollOutcome.Idle;
    }

    private DateTimeOffset? FindQuietSince()
    {
        var now = clock.GetUtcNow();
        var always = new TimeWindow(DateTimeOffset.UnixEpoch, DateTimeOffset.MaxValue);
        if (archive.Standing(source, always, 1) is not [var newest] || now - newest.Origin.Time < MinSilence)
        {
            return null;
        }

        var times = archive.Standing(source, always, MaxReports).Select(report => report.Origin.Time).ToList();
        if (times.Count < MinReports)
        {
            return null;
        }

        // Earthquakes cluster, so a limit from the mean rate would be too short. The very longest gaps may be earlier outages.
        var gaps = times.Zip(times.Skip(1), (later, earlier) => later - earlier).Order().ToList();
        var longGap = gaps[gaps.Count * 99 / 100];
        return now - newest.Origin.Time > 3 * longGap ? newest.Origin.Time : null;
    }
}
