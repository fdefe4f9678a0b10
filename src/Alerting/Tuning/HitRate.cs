using Aftershock.Models;

namespace Aftershock.Alerting.Tuning;

/// <summary>Of the earthquakes from a magnitude up, those that struck inside an alert that was already in force.</summary>
public sealed record HitRate(double Magnitude, int Events, int Inside)
{
    public double? Share => Events > 0 ? ((double)Inside / Events).ToSignificant(3) : null;
}
