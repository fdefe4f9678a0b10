using Aftershock.Host.Common;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Reports;
using Aftershock.Models;
using Aftershock.Models.Catalogs;

namespace Aftershock.Host.Catalog;

/// <summary>Stores catalogue files, records the periods that they cover, and counts what changed.</summary>
internal sealed class CatalogImporter(CatalogRepository catalog, ReadOptions options, int maxSkippedKept)
{
    private readonly List<Skipped> _firstSkipped = [];

    /// <summary>From when the files are complete. Null stands for each file's first event.</summary>
    public DateTimeOffset? CoversFrom { get; init; }

    /// <summary>Up to when the files are complete. Null stands for each file's last event.</summary>
    public DateTimeOffset? CoversTo { get; init; }

    /// <summary>Whether the files hold only some of their period's earthquakes, so that they cover nothing.</summary>
    public bool IsIncomplete { get; init; }

    public int Added { get; private set; }

    public int Revised { get; private set; }

    public int Unchanged { get; private set; }

    public int Skipped { get; private set; }

    public IReadOnlyList<Skipped> FirstSkipped => _firstSkipped;

    /// <summary>Stores a file whole or not at all.</summary>
    /// <returns>The period that now counts as complete, or null if the file covers none.</returns>
    /// <exception cref="InvalidInputException">The file cannot be read.</exception>
    public TimeWindow? Import(string path, CancellationToken cancellation)
    {
        Coverage? coverage = null;
        var reports = 0;
        var isFromUsgs = true;
        Store(CatalogFile.Read(path, options).Select(Inspect).ReadAhead(cancellation));

        var isPeriodGiven = CoversFrom is not null || CoversTo is not null;
        if (coverage is null || IsIncomplete || (reports < Coverage.LeastEventsInFile && !isPeriodGiven))
        {
            return null;
        }

        var period = new TimeWindow(CoversFrom ?? coverage.Period.From, CoversTo ?? coverage.Period.To);
        string[] sources = isFromUsgs ? [Coverage.FileSource, Coverage.UsgsFileSource] : [Coverage.FileSource];
        catalog.Store(sources.Select(x => new ReportBatch { Coverage = coverage with { Source = x, Period = period } }), _ => { });
        return period;

        ReportBatch Inspect(ReportBatch batch)
        {
            _firstSkipped.AddRange(batch.Skipped.Take(maxSkippedKept - _firstSkipped.Count));
            Skipped += batch.Skipped.Count;
            coverage = Coverage.OfFile(batch.Reports, coverage);
            reports += batch.Reports.Count;
            isFromUsgs &= batch.Reports.All(report => report.Source == Report.UsgsSource);
            return batch with { IsImported = true };
        }
    }

    /// <summary>The totals change only after the commit, because a file that fails half-way is rolled back.</summary>
    private void Store(IEnumerable<ReportBatch> batches)
    {
        var added = 0;
        var revised = 0;
        var unchanged = 0;
        catalog.Store(batches, edit =>
        {
            added += edit.Added;
            revised += edit.Revised;
            unchanged += edit.Unchanged;
        });
        Added += added;
        Revised += revised;
        Unchanged += unchanged;
    }
}
