using System.Collections.Immutable;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Forecasts;

/// <summary>Says what to add to a <see cref="TriggerField"/> so that it follows a model as events and time go by.</summary>
internal interface ITriggerTracker
{
    OmoriExpansion Expansion { get; }

    /// <summary>For events that came (+1) or went (−1), in order, leaving those of <paramref name="held"/>.</summary>
    IReadOnlyList<TimedTrigger> Enter(
        IReadOnlyList<(Earthquake Quake, int Sign)> entries, ImmutableSortedSet<Earthquake> held, DeterministicParallel workers);

    /// <summary>For the passing of time, beyond the decay that the field sees to.</summary>
    IReadOnlyList<TimedTrigger> Advance(DateTimeOffset now, DateTimeOffset heardUntil);

    /// <summary>All that has been added so far, net.</summary>
    IReadOnlyList<TimedTrigger> Balance(ImmutableSortedSet<Earthquake> held);
}
