using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;

namespace Aftershock.Ingest.Sources;

/// <summary>
/// Finds out what became of stored reports that a server no longer lists. A failing server also lists nothing and finds nothing, so
/// "not found" withdraws a report only if few are missing, and if a look-up does find another event.
/// </summary>
/// <param name="agency">The server's name in errors.</param>
/// <param name="source">The source of the reports.</param>
/// <param name="archive">The stored reports.</param>
/// <param name="lookUp">Asks the server for one event.</param>
/// <param name="store">Stores what was found out.</param>
internal sealed class MissingReportResolver(
    string agency,
    string source,
    IReportArchive archive,
    EventLookup lookUp,
    Func<ReportBatch, CancellationToken, Task> store)
{
    private const int MaxLookups = 50;
    private const int MaxFruitlessLookups = 3;
    private const int ControlCount = 3;

    /// <summary>Looks up the missing reports, the largest first, and stores their revisions and their stated deletions.</summary>
    /// <param name="expected">The reports that were stored before the query, and that it should have listed.</param>
    /// <param name="listed">What the query listed.</param>
    /// <param name="cancellation">Ends the look-ups.</param>
    /// <returns>The withdrawals of the reports that the server, though it works, does not find. They are not yet stored.</returns>
    /// <exception cref="IncompleteReplyException">The server has lost the reports.</exception>
    public async Task<List<Withdrawal>> ResolveAsync(
        IReadOnlyList<Report> expected, ReportBatch listed, CancellationToken cancellation)
    {
        var listedIds = listed.Reports.SelectMany(x => x.AliasIds.Append(x.Id)).Concat(listed.Withdrawals.SelectMany(x => x.Ids));
        var missing = expected.ExceptBy(listedIds, x => x.Id).OrderByDescending(x => x.Origin.Magnitude).ToList();
        var notFound = new List<Report>();
        var fruitless = 0;
        foreach (var report in missing.Take(MaxLookups).ToList())
        {
            var found = await lookUp(report, cancellation);
            if (found is null)
            {
                notFound.Add(report);
            }
            else
            {
                await store(found with { IsCurrent = true }, cancellation);
            }

            // An event that is there unchanged should have been listed.
            if (found is not null && !found.Reports.Any(x => x.Id == report.Id && x.Origin == report.Origin))
            {
                missing.Remove(report);
            }
            else if (++fruitless >= MaxFruitlessLookups && IsWholesale(missing, listed.Reports))
            {
                break;
            }
        }

        var isListBroken = listed.Reports.Count == 0 && missing.Count > notFound.Count;
        if (isListBroken || IsWholesale(missing, listed.Reports))
        {
            throw Lost(missing);
        }

        if (notFound.Count > 0 && !await FindsKnownEventAsync(Controls(listed.Reports, missing), cancellation))
        {
            throw Lost(notFound);
        }

        return notFound.ConvertAll(report => new Withdrawal(source, report.Id, null, null));
    }

    /// <summary>Checks that an empty reply comes from a server that works. With nothing stored yet, there is no way to tell.</summary>
    /// <exception cref="IncompleteReplyException">The server finds none of the events that it listed before.</exception>
    public async Task ConfirmEmptyReplyAsync(CancellationToken cancellation)
    {
        if (Controls([], []) is { Count: > 0 } controls && !await FindsKnownEventAsync(controls, cancellation))
        {
            throw Lost(controls);
        }
    }

    /// <summary>
    /// Whether several are missing and none is left, or the missing are at least three and most of the events since some time. The
    /// second is how a server looks that has lost its newest data.
    /// </summary>
    private static bool IsWholesale(List<Report> missing, IReadOnlyList<Report> listed) =>
        (missing.Count > 1 && listed.Count == 0)
        || missing.Select(x => x.Origin.Time).OrderDescending().Index().Skip(2)
            .Any(x => x.Index + 1 > listed.Count(report => report.Origin.Time >= x.Item));

    private IncompleteReplyException Lost(List<Report> missing) => new(
        $"{agency} no longer lists {missing.Count} of the earthquakes that it reported, such as {missing[0].Id}. "
        + "That is taken for a fault of the server, and they stay in the catalogue");

    /// <summary>Events that the server should find: those that it has just listed, or else the newest that it listed before.</summary>
    private List<Report> Controls(IReadOnlyList<Report> listed, List<Report> missing)
    {
        var always = new TimeWindow(DateTimeOffset.UnixEpoch, DateTimeOffset.MaxValue);
        var known = listed.Count > 0 ? listed : archive.Standing(source, always, missing.Count + ControlCount);
        return [.. known.ExceptBy(missing.Select(x => x.Id), x => x.Id).Take(ControlCount)];
    }

    private async Task<bool> FindsKnownEventAsync(List<Report> controls, CancellationToken cancellation)
    {
        foreach (var control in controls)
        {
            if (await lookUp(control, cancellation) is not null)
            {
                return true;
            }
        }

        return false;
    }
}
