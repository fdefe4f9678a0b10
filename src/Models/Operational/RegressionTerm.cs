namespace Aftershock.Models.Operational;

/// <summary>The properties of an earthquake's two triggers. The logarithm of each is a sum of <see cref="RegressionTerm"/>s.</summary>
internal enum KernelParameter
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
internal enum EventCovariate
{
    Base,
    Magnitude,
    Rupture,
    Depth,
    Crowding,
}

/// <summary>One coefficient, with a normal prior that lets a small catalogue borrow what Indonesia's of 2000 to 2010 shows.</summary>
internal sealed record RegressionTerm(KernelParameter Trait, EventCovariate Feature, double PriorMean, double PriorDeviation)
{
    public static IReadOnlyList<RegressionTerm> All { get; } =
    [
        new(KernelParameter.Productivity, EventCovariate.Base, -5.2, 1),
        new(KernelParameter.Productivity, EventCovariate.Magnitude, 1.7, 0.3),
        new(KernelParameter.Productivity, EventCovariate.Depth, -1.3, 0.7),
        new(KernelParameter.Productivity, EventCovariate.Crowding, 1, 0.4),
        new(KernelParameter.Onset, EventCovariate.Base, -4.2, 1.5),
        new(KernelParameter.Onset, EventCovariate.Magnitude, 0.2, 0.3),
        new(KernelParameter.Decay, EventCovariate.Base, 0.2, 0.12),
        new(KernelParameter.Decay, EventCovariate.Magnitude, 0, 0.04),
        new(KernelParameter.Scale, EventCovariate.Base, 0.2, 1),
        new(KernelParameter.Scale, EventCovariate.Magnitude, 0.5, 0.3),
        new(KernelParameter.Scale, EventCovariate.Rupture, 0.5, 0.4),
        new(KernelParameter.Tail, EventCovariate.Base, 0.1, 0.4),
        new(KernelParameter.Shape, EventCovariate.Base, -0.7, 1),
        new(KernelParameter.Shape, EventCovariate.Magnitude, 0.5, 0.3),
        new(KernelParameter.SlowProductivity, EventCovariate.Base, -4.8, 1),
        new(KernelParameter.SlowProductivity, EventCovariate.Magnitude, 1, 0.4),
        new(KernelParameter.SlowScale, EventCovariate.Base, 0.7, 1),
        new(KernelParameter.SlowScale, EventCovariate.Magnitude, 0.4, 0.3),
        new(KernelParameter.SlowDecay, EventCovariate.Base, 0.02, 0.12),
        new(KernelParameter.SlowTail, EventCovariate.Base, 0, 0.4),
    ];

    /// <summary>As stored and shown.</summary>
    public string Name => $"{Trait.Label()}.{Feature.Label()}";

    /// <summary>The value that the coefficient multiplies.</summary>
    public double ValueFor(ParentProbabilities lineage, double minMagnitude) => Feature switch
    {
        EventCovariate.Magnitude => lineage.Quake.Magnitude - minMagnitude,

        // From about M6 the rupture outgrows the error of location.
        EventCovariate.Rupture => Math.Max(0, lineage.Quake.Magnitude - 6),
        EventCovariate.Depth => Math.Clamp(((lineage.Quake.DepthKm ?? 0) - 30) / 40, 0, 1.5),
        EventCovariate.Crowding => lineage.Crowding / 5,
        _ => 1,
    };
}
