using Aftershock.Ingest.Association;

namespace Aftershock.Host.Api;

internal enum RuledEventState
{
    /// <summary>It is in the catalogue, with a ruling on it.</summary>
    Overruled,

    /// <summary>A report of it waits for a second source or an operator.</summary>
    Held,
    WithdrawnByOperator,
    WithdrawnBySource,
}

/// <summary><c>reports</c> are as their sources gave them, without the <c>correction</c>.</summary>
internal sealed record RuledEvent(string Id, RuledEventState State, OriginCorrection? Correction, IReadOnlyList<ReportView> Reports);

internal sealed record RuledEventList(IReadOnlyList<RuledEvent> Events)
{
    public static RuledEventList From(IEnumerable<StoredReport> reports) => new(
    [
        .. reports.GroupBy(stored => stored.EventId ?? stored.ExcludedFromEventId)
            .Where(group => group.Key is not null)
            .Select(group => new RuledEvent(
                $"{group.Key}",
                group.Min(StateOf),
                group.Select(stored => stored.Ruling?.Correction).FirstOrDefault(correction => correction is not null),
                [.. group.Select(stored => ReportView.From(stored.Report))])),
    ]);

    private static RuledEventState StateOf(StoredReport stored) => stored switch
    {
        { Ruling.IsWithdrawn: true } => RuledEventState.WithdrawnByOperator,
        { Counts: false } => RuledEventState.WithdrawnBySource,
        { IsHeld: true } => RuledEventState.Held,
        _ => stored.EventId is null ? RuledEventState.WithdrawnBySource : RuledEventState.Overruled,
    };
}
