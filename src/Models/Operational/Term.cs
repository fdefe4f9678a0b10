namespace Aftershock.Models.Operational;

/// <summary>The properties of an earthquake's two triggers. The logarithm of each is a sum of <see cref="Term"/>s.</summary>
internal enum Trait
{
    /// <summary>K.</summary>
    Productivity,

    /// <summary>c, in days.</summary>
    Onset,

    /// <summary>p.</summary>
    Decay,

    /// <summary>s/(q − 1), over that of the classic model.</summary>
    Scale,

    /// <summary>q − 1.</summary>
    Tail,

    /// <summary>The shape of the gamma distribution of productivity: the smaller, the faster an event learns.</summary>
    Shape,

    /// <summary>A hundred times the slow trigger's daily rate after a hundred days.</summary>
    SlowProductivity,
    SlowScale,
    SlowDecay,
    SlowTail,
}

/// <summary>What is known of an earthquake when it happens.</summary>
internal enum Feature
{
    Base,
    Magnitude,
    Rupture,
    Depth,
    Crowding,
}

/// <summary>One coefficient, with a normal prior that lets a small catalogue borrow what Indonesia's of 2000 to 2010 shows.</summary>
internal sealed record Term(Trait Trait, Feature Feature, double PriorMean, double PriorDeviation)
{
    public static IReadOnlyList<Term> All { get; } =
    [
        new(Trait.Productivity, Feature.Base, -5.2, 1),
        new(Trait.Productivity, Feature.Magnitude, 1.7, 0.3),
        new(Trait.Productivity, Feature.Depth, -1.3, 0.7),
        new(Trait.Productivity, Feature.Crowding, 1, 0.4),
        new(Trait.Onset, Feature.Base, -4.2, 1.5),
        new(Trait.Onset, Feature.Magnitude, 0.2, 0.3),
        new(Trait.Decay, Feature.Base, 0.2, 0.12),
        new(Trait.Decay, Feature.Magnitude, 0, 0.04),
        new(Trait.Scale, Feature.Base, 0.2, 1),
        new(Trait.Scale, Feature.Magnitude, 0.5, 0.3),
        new(Trait.Scale, Feature.Rupture, 0.5, 0.4),
        new(Trait.Tail, Feature.Base, 0.1, 0.4),
        new(Trait.Shape, Feature.Base, -0.7, 1),
        new(Trait.Shape, Feature.Magnitude, 0.5, 0.3),
        new(Trait.SlowProductivity, Feature.Base, -4.8, 1),
        new(Trait.SlowProductivity, Feature.Magnitude, 1, 0.4),
        new(Trait.SlowScale, Feature.Base, 0.7, 1),
        new(Trait.SlowScale, Feature.Magnitude, 0.4, 0.3),
        new(Trait.SlowDecay, Feature.Base, 0.02, 0.12),
        new(Trait.SlowTail, Feature.Base, 0, 0.4),
    ];

    /// <summary>As stored and shown.</summary>
    public string Name => $"{Trait.Label()}.{Feature.Label()}";

    /// <summary>The value that the coefficient multiplies.</summary>
    public double ValueFor(Lineage lineage, double minMagnitude) => Feature switch
    {
        Feature.Magnitude => lineage.Quake.Magnitude - minMagnitude,

        // From about M6 the rupture outgrows the error of location.
        Feature.Rupture => Math.Max(0, lineage.Quake.Magnitude - 6),
        Feature.Depth => Math.Clamp(((lineage.Quake.DepthKm ?? 0) - 30) / 40, 0, 1.5),
        Feature.Crowding => lineage.Crowding / 5,
        _ => 1,
    };
}
