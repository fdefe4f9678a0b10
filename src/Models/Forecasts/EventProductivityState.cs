using Aftershock.Models.Catalogs;
using Aftershock.Models.Operational;

namespace Aftershock.Models.Forecasts;

/// <summary>One earthquake in a <see cref="AdaptiveProductivityTracker"/>: its aftershocks so far, and what the field holds of it.</summary>
internal sealed class EventProductivityState(ParentProbabilities lineage, TriggerPair source)
{
    private Dictionary<Earthquake, double>? _shares;

    public ParentProbabilities Lineage { get; private set; } = lineage;

    public TriggerPair Source { get; private set; } = source;

    /// <summary>The sum of its shares in later events.</summary>
    public double Count { get; private set; }

    /// <summary>The factor on the prompt trigger in the field.</summary>
    public double Factor { get; set; }

    public void Credit(Earthquake child, double share)
    {
        (_shares ??= []).Add(child, share);
        Count += share;
    }

    public void Debit(Earthquake child) => Count -= _shares is not null && _shares.Remove(child, out var share) ? share : 0;

    public TimedTrigger[] Held(int sign) =>
        [new(Lineage.Quake.Time, Source.Prompt.Times(sign * Factor)), new(Lineage.Quake.Time, Source.Slow.Times(sign))];

    /// <summary>Other events have changed its crowding, and so its productivity. What the field holds stays as it is.</summary>
    public void Revise(ParentProbabilities lineage, TriggerPair source)
    {
        Lineage = lineage;
        Factor *= Source.Prompt.Omori.K / source.Prompt.Omori.K;
        Source = source;
    }
}
