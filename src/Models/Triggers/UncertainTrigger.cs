namespace Aftershock.Models.Triggers;

/// <summary>
/// A trigger whose productivity is gamma-distributed with this shape. The shape is infinite where the productivity is certain.
/// </summary>
internal readonly record struct UncertainTrigger(Trigger Trigger, double Shape)
{
    /// <summary>The share of its aftershocks that are no deeper than the model's limit.</summary>
    public double ShareInRange { get; init; } = 1;

    /// <summary>The productivity of its aftershocks, which lie at about its depth, as a share of that of shallow ones.</summary>
    public double DepthFactor { get; init; } = 1;
}
