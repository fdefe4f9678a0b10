using System.Collections.Immutable;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Forecasts;

/// <summary>Says what to add to a <see cref="TriggerField"/> so that it follows a model as events and time go by.</summary>
internal interface ITriggerTracker
{
    OmoriExpansion Expansion { get; }

    /// <summary>
    /// Returns what to add for events that were added (+1) or removed (−1), in order. The catalogue is the one after those changes.
    /// </summary>
    IReadOnlyList<TimedTrigger> ApplyChanges(
        IReadOnlyList<(Earthquake Quake, int Sign)> entries, ImmutableSortedSet<Earthquake> catalog, DeterministicParallel workers);

    /// <summary>Returns what to add for the passing of time, besides the decay that the field applies itself.</summary>
    IReadOnlyList<TimedTrigger> Advance(DateTimeOffset now, DateTimeOffset receivedUntil);

    /// <summary>Returns the triggers that rebuild the field from empty.</summary>
    IReadOnlyList<TimedTrigger> AllTriggers(ImmutableSortedSet<Earthquake> catalog);
}
