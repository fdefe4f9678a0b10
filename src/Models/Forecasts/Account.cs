using Aftershock.Models.Catalogs;
using Aftershock.Models.Operational;

namespace Aftershock.Models.Forecasts;

/// <summary>One earthquake in a <see cref="LearningBook"/>: its aftershocks so far, and what the field holds of it.</summary>
internal sealed class Account(Lineage lineage)
{
    // A late event nudges every later one of its sequence. Redrawing them all for less than this would hold up an alert.
    private const double Tolerance = 0.005;

    private Dictionary<Earthquake, double>? _shares;
    private bool _isHeld;

    public Lineage Lineage { get; set; } = lineage;

    public Source Source { get; private set; }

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

    public FieldSource[] Held(int sign) =>
        [new(Lineage.Quake.Time, Source.Prompt.Times(sign * Factor)), new(Lineage.Quake.Time, Source.Slow.Times(sign))];

    /// <returns>What to add to the field. The new prompt trigger follows once its factor is known.</returns>
    public FieldSource[] Become(Source source)
    {
        var (old, next) = (Source.Prompt, source.Prompt);
        if (_isHeld && Math.Abs((next.Omori.K / old.Omori.K) - 1) < Tolerance
            && next.Place.DistanceKm(old.Place) < Tolerance * Math.Sqrt(old.Distance.ScaleKm2))
        {
            return [];
        }

        var withdrawn = _isHeld ? Held(-1) : [];
        (Source, Factor, _isHeld) = (source, 0, true);
        return [.. withdrawn, new(Lineage.Quake.Time, source.Slow)];
    }
}
