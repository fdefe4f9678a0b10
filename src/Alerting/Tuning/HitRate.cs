using Aftershock.Models;

namespace Aftershock.Alerting.Tuning;

/// <summary>The hit rate: how many earthquakes of at least a magnitude struck inside an alert that was already in force.</summary>
public sealed record HitRate(double Magnitude, int Events, int Inside)
{
    public double? Share => Events > 0 ? ((double)Inside / Events).ToSignificant(3) : null;
}
