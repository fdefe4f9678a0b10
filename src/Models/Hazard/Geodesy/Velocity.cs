namespace Aftershock.Models.Hazard;

/// <summary>A horizontal velocity, or its standard error, in mm a year.</summary>
public readonly record struct Velocity(double East, double North)
{
    public static Velocity operator +(Velocity a, Velocity b) => new(a.East + b.East, a.North + b.North);

    public static Velocity operator -(Velocity a, Velocity b) => new(a.East - b.East, a.North - b.North);
}
