using System.Collections.Immutable;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Forecasts;

/// <summary>Tracks the triggers of the classic model, in which each event is one trigger that never changes.</summary>
internal sealed class ClassicTriggerTracker(RegionModel model) : ITriggerTracker
{
    public OmoriExpansion Expansion { get; } = new(model.Parameters);

    public IReadOnlyList<TimedTrigger> ApplyChanges(
        IReadOnlyList<(Earthquake Quake, int Sign)> entries, ImmutableSortedSet<Earthquake> catalog, DeterministicParallel workers) =>
        [.. entries.Select(entry => TimedTrigger.Classic(entry.Quake, model.Parameters, model.Range, entry.Sign))];

    public IReadOnlyList<TimedTrigger> Advance(DateTimeOffset now, DateTimeOffset receivedUntil) => [];

    public IReadOnlyList<TimedTrigger> AllTriggers(ImmutableSortedSet<Earthquake> catalog) =>
        [.. catalog.Where(model.Range.Includes).Select(quake => TimedTrigger.Classic(quake, model.Parameters, model.Range, 1))];
}
