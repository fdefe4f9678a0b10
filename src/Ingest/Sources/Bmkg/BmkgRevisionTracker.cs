using Aftershock.Ingest.Association;
using Aftershock.Ingest.Reports;

namespace Aftershock.Ingest.Sources.Bmkg;

/// <summary>
/// Finds the revisions in BMKG's feeds, whose rows have no ids. A row is a revision of a nearby row whose place it has taken. Rows that
/// one reply lists side by side are different earthquakes, and a row that only disappears stays in the catalogue.
/// </summary>
internal sealed class BmkgRevisionTracker
{
    public const string StrongFeed = "gempaterkini";
    public const string FeltFeed = "gempadirasakan";
    public const string LatestFeed = "autogempa";

    /// <summary>How long a row is remembered when no feed lists it.</summary>
    public static readonly TimeSpan Memory = TimeSpan.FromDays(30);

    private const int FullListRows = 15;
    private const double StrongFeedMinMagnitude = 5;

    // How far a revision may move a row that a list has dropped, and a row for which there is less evidence.
    private const double FarSeconds = 45;
    private const double FarKm = 300;
    private const double NearSeconds = 10;
    private const double NearKm = 100;

    private static readonly string[] FeedsByTrust = [StrongFeed, FeltFeed, LatestFeed];

    private readonly Dictionary<string, Row> _rows;
    private readonly Dictionary<string, Listing> _listings = [];
    private readonly HashSet<Row> _corrected = [];
    private DateTimeOffset _lastStamp;

    /// <param name="stored">The reports from before a restart. They count as equally old, so none is taken to revise another.</param>
    public BmkgRevisionTracker(IReadOnlyList<Report> stored)
    {
        _rows = stored.ToDictionary(report => report.Id, report => new Row(report, DateTimeOffset.MinValue));
        _lastStamp = stored.Max(report => report.UpdatedAt) ?? DateTimeOffset.UnixEpoch;
    }

    /// <summary>The reports that must replace what is stored, each with its earlier versions as aliases.</summary>
    public List<Report> Corrections => [.. _corrected.Where(row => row.ReplacedBy is null).Select(row => row.Report)];

    public void MarkCorrectionsStored() => _corrected.Clear();

    /// <summary>Takes the replies that arrived together, the most trusted feed first.</summary>
    /// <returns>The same replies, with the time at which they were seen as their rows' update time.</returns>
    public List<ReportBatch> Observe(IReadOnlyList<(string Feed, ReportBatch Reply)> replies, DateTimeOffset now)
    {
        // The latest version is preferred, so the stamps must rise even if the clock does not, and the first feed gets the latest.
        var seenAt = DateTimeOffset.FromUnixTimeMilliseconds(
            Math.Max(now.ToUnixTimeMilliseconds(), _lastStamp.ToUnixTimeMilliseconds() + replies.Count));
        _lastStamp = seenAt;
        var stamped = new List<ReportBatch>();
        foreach (var (index, (feed, reply)) in replies.Index())
        {
            var stamp = seenAt.AddMilliseconds(-index);
            var batch = reply with { Reports = [.. reply.Reports.Select(x => x with { UpdatedAt = stamp })], MayBeOutdated = true };
            Record(feed, batch, seenAt);
            stamped.Add(batch);
        }

        var listed = _listings.Values.SelectMany(listing => listing.Rows).ToHashSet();
        FindRevisions(listed);
        foreach (var row in _rows.Values.Where(row => row.Report.Origin.Time < now - Memory && !listed.Contains(row)).ToList())
        {
            _rows.Remove(row.Report.Id);
        }

        return stamped;
    }

    private static double MagnitudeDrop(Row old, Row next) => (old.Report.Origin.Magnitude - next.Report.Origin.Magnitude) ?? 0;

    // A change of one magnitude unit weighs as much as the usual difference in time or place.
    private static double Difference(Row old, Row next) =>
        ReportMatcher.SquaredOriginDistance(old.Report.Origin, next.Report.Origin) + Math.Pow(MagnitudeDrop(old, next), 2);

    private static bool AreWithin(Row a, Row b, double seconds, double distanceKm) =>
        ReportMatcher.AreWithin(a.Report.Origin, b.Report.Origin, seconds, distanceKm);

    private static bool AreRepeats(Row a, Row b) => ReportMatcher.AreRepeats(a.Report, b.Report);

    private void Record(string feed, ReportBatch reply, DateTimeOffset seenAt)
    {
        var rows = new List<Row>();
        foreach (var report in reply.Reports)
        {
            _rows.TryAdd(report.Id, new Row(report, seenAt));
            rows.Add(_rows[report.Id]);
            _rows[report.Id].ListedBy.Add(feed);
        }

        foreach (var row in rows)
        {
            row.ListedBeside.UnionWith(rows.Where(other => AreWithin(row, other, FarSeconds, FarKm) && !AreRepeats(row, other)));
        }

        ReviseDepths(feed, reply);
        var returned = new List<Row>();
        foreach (var row in rows)
        {
            if (row.ReplacedBy is not { } next)
            {
                continue;
            }

            if (rows.Contains(next) && !AreRepeats(row, next))
            {
                // They were two earthquakes after all.
                Restore(row, feed);
                Correct(next, next.Report.AliasIds.Except([row.Report.Id]));
            }
            else if (!rows.Contains(next) && next.ListedBy.Contains(feed))
            {
                returned.Add(row);
            }
        }

        // A cache may serve an old copy once, so a return to an earlier version is believed when the next reply repeats it.
        foreach (var row in returned.Intersect(_listings.GetValueOrDefault(feed)?.Returned ?? []))
        {
            if (row.ReplacedBy is { } next && !rows.Contains(next))
            {
                Restore(row, feed);
                Replace(next, row);
            }
        }

        _listings[feed] = new Listing(feed, rows, returned, HasUnreadableRows: reply.Skipped.Count > 0);
    }

    /// <summary>
    /// A row's id leaves out the depth, so a revision of the depth alone brings no new row. The most trusted feed that has listed the row
    /// decides. A cache may serve an old copy once, so a new depth is believed when the next reply repeats it.
    /// </summary>
    private void ReviseDepths(string feed, ReportBatch reply)
    {
        foreach (var report in reply.Reports.ExceptBy(reply.Reports.SelectMany(x => x.AliasIds), x => x.Id))
        {
            var row = _rows[report.Id];
            if (report.Origin.DepthKm is not { } depthKm || feed != FeedsByTrust.First(row.ListedBy.Contains))
            {
                continue;
            }

            if (depthKm != row.Report.Origin.DepthKm && depthKm == row.LastListedDepthKm)
            {
                row.Report = row.Report with { Origin = report.Origin };
                Correct(row, row.Report.AliasIds);
            }

            row.LastListedDepthKm = depthKm;
        }
    }

    private void FindRevisions(HashSet<Row> listed)
    {
        var oldBulletins = listed.SelectMany(row => row.Report.AliasIds).ToHashSet();
        var candidates = listed.Where(row => row.ReplacedBy is null && !oldBulletins.Contains(row.Report.Id))
            .SelectMany(next => _rows.Values.Where(old => IsRevision(old, next)).Select(old => (Old: old, Next: next)))
            .OrderBy(pair => Difference(pair.Old, pair.Next))
            .ToList();
        foreach (var (old, next) in candidates)
        {
            // A closer pair may have taken either row.
            if (IsRevision(old, next))
            {
                Replace(old, next);
            }
        }
    }

    private bool IsRevision(Row old, Row next)
    {
        if (old.ReplacedBy is not null || next.ReplacedBy is not null || next.FirstSeenAt <= old.FirstSeenAt
            || !AreWithin(old, next, FarSeconds, FarKm))
        {
            return false;
        }

        var versions = VersionsOf(old);
        if (versions.Exists(version => version.ListedBeside.Any(other => other.Current == next)))
        {
            return false;
        }

        var isStillListed = _listings.Values.Any(listing => listing.Has(old));
        var feedsLeft = _listings.Values.Where(listing => !listing.Has(old) && ShouldList(listing.Feed)).ToList();
        if (feedsLeft.Exists(listing => listing.Rows.Contains(next) && listing.ProvesRemovalOf(old)))
        {
            return true;
        }

        // The next earthquake also pushes a row out of a feed, so only a near row counts now.
        if (!isStillListed || (feedsLeft.Count > 0 && MagnitudeDrop(old, next) <= ReportMatcher.UsualMagnitudeDifference))
        {
            return AreWithin(old, next, NearSeconds, NearKm);
        }

        return feedsLeft.Count > 0 && ReportMatcher.AreIndistinguishable(old.Report.Origin, next.Report.Origin);

        // A strong row may be revised before the list has shown it, and which feeds listed a row before a restart is not stored.
        bool ShouldList(string feed) => versions.Exists(version => version.ListedBy.Contains(feed))
            || (feed == StrongFeed && old.Report.Origin.Magnitude >= StrongFeedMinMagnitude && (old.IsRecalled || !isStillListed));
    }

    /// <summary>A row, the rows that it has replaced, and its repeats, which association has joined to it.</summary>
    private List<Row> VersionsOf(Row row) =>
        [.. _rows.Values.Where(other => other.Current == row || (other.ReplacedBy is null && AreRepeats(other, row)))];

    private void Replace(Row old, Row next)
    {
        var versions = VersionsOf(old).FindAll(version => version != next);
        versions.ForEach(version => version.ReplacedBy = next);

        // Association joins repeats by itself and prefers the latest, unless an earlier correction has withdrawn some of them.
        if (_corrected.Contains(next) || !versions.TrueForAll(version => AreRepeats(version, next)))
        {
            Correct(next, next.Report.AliasIds.Union(versions.Select(version => version.Report.Id)));
        }
    }

    private void Restore(Row row, string feed)
    {
        // Otherwise a feed that lags behind would seem to return to the other version.
        row.ListedBy.IntersectWith([feed]);
        row.ReplacedBy = null;
        Correct(row, []);
    }

    private void Correct(Row row, IEnumerable<string> aliases)
    {
        row.Report = row.Report with { Aliases = string.Join(',', aliases.Order(StringComparer.Ordinal)), UpdatedAt = _lastStamp };
        _corrected.Add(row);
    }

    private sealed class Row(Report report, DateTimeOffset firstSeenAt)
    {
        public Report Report { get; set; } = report;

        public DateTimeOffset FirstSeenAt { get; } = firstSeenAt;

        public bool IsRecalled => FirstSeenAt == DateTimeOffset.MinValue;

        public HashSet<string> ListedBy { get; } = [];

        /// <summary>The nearby rows that a reply has listed together with this one.</summary>
        public HashSet<Row> ListedBeside { get; } = [];

        public Row? ReplacedBy { get; set; }

        public double? LastListedDepthKm { get; set; }

        public Row Current => ReplacedBy ?? this;
    }

    /// <summary>A feed's latest reply. <paramref name="Returned"/> are the replaced rows that it has gone back to.</summary>
    private sealed record Listing(string Feed, List<Row> Rows, List<Row> Returned, bool HasUnreadableRows)
    {
        public bool Has(Row row) => Rows.Exists(listed => listed.Current == row);

        /// <summary>Whether a missing row was taken out, and was neither pushed out by later earthquakes nor unreadable.</summary>
        public bool ProvesRemovalOf(Row row) => Feed != LatestFeed
            && !HasUnreadableRows
            && (Rows.Count < FullListRows || Rows.Exists(listed => listed.Report.Origin.Time < row.Report.Origin.Time));
    }
}
