using Aftershock.Ingest.Reports;
using Aftershock.Models;

namespace Aftershock.Ingest.Formats;

/// <summary>Collects what a reader finds, so that every format names its reports and its bad rows in the same way.</summary>
internal sealed class BatchBuilder(string name, ReadOptions options)
{
    private const int ItemsPerBatch = 1000;

    private readonly string _fileSource = FileIdentity.Source(name);
    private List<Report> _reports = [];
    private List<Withdrawal> _withdrawals = [];
    private List<Skipped> _skipped = [];

    public bool IsFull => _reports.Count + _withdrawals.Count + _skipped.Count >= ItemsPerBatch;

    /// <summary>
    /// The source of a report: the feed or sender being read, or else the agency that the content shows, or else the file.
    /// </summary>
    public string Source(string? agency) => options.Source ?? agency ?? _fileSource;

    public Report NewReport(string? agency, string? id, Origin origin) => new(
        Source(agency),
        (options.Source ?? agency) is not null && id is not null ? id : FileIdentity.Id(id, origin),
        options.Now is { } now ? origin.EnsureNotInFuture(now) : origin);

    public void Add(Report report) => _reports.Add(InputLimits.ShortenNames(report));

    public void Add(Withdrawal withdrawal) => _withdrawals.Add(withdrawal);

    public void Skip(string unit, int number, InvalidInputException error, string? eventId = null) => _skipped.Add(
        new Skipped($"{name} {unit} {number}", error.Message) { Magnitude = RejectedMagnitude.Find(error), EventId = eventId });

    /// <summary>Reads one item, and lists it as skipped if it cannot be used.</summary>
    public void Try(string unit, int number, Action read)
    {
        try
        {
            read();
        }
        catch (InvalidInputException error)
        {
            Skip(unit, number, error);
        }
    }

    public void WarnOfAssumedZone(TimeText times)
    {
        if (times.AssumedUtc)
        {
            options.Warn?.Invoke($"{name}: times without a zone were taken as UTC; if they are local, give --time-zone");
        }
    }

    /// <summary>What has been collected since the last call.</summary>
    public ReportBatch Take()
    {
        var batch = new ReportBatch { Reports = _reports, Withdrawals = _withdrawals, Skipped = _skipped };
        _reports = [];
        _withdrawals = [];
        _skipped = [];
        return batch;
    }
}
