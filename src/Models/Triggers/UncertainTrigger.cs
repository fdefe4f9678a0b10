namespace Aftershock.Models.Triggers;

/// <summary>
/// A trigger whose productivity is gamma-distributed with this shape. The shape is infinite where the productivity is certain.
/// </summary>
internal readonly record struct UncertainTrigger(Trigger Trigger, double Shape);
