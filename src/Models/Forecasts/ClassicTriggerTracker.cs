using System.Collections.Immutable;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Forecasts;

/// <summary>In the classic model an event is one trigger, whatever else happens.</summary>
internal sealed class ClassicTriggerTracker(RegionModel model) : ITriggerTracker
{
    public OmoriExpansion Expansion { get; } = new(model.Parameters);

    public IReadOnlyList<TimedTrigger> Enter(
        IReadOnlyList<(Earthquake Quake, int Sign)> entries, ImmutableSortedSet<Earthquake> held, DeterministicParallel workers) =>
        [.. entries.Select(entry => TimedTrigger.Classic(entry.Quake, model.Parameters, model.Range, entry.Sign))];

    public IReadOnlyList<TimedTrigger> Advance(DateTimeOffset now, DateTimeOffset heardUntil) => [];

    public IReadOnlyList<TimedTrigger> Balance(ImmutableSortedSet<Earthquake> held) =>
        [.. held.Where(model.Range.Includes).Select(quake => TimedTrigger.Classic(quake, model.Parameters, model.Range, 1))];
}
