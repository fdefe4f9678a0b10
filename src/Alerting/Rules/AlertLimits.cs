namespace Aftershock.Alerting.Rules;

/// <summary>
/// Alert thresholds: where each <see cref="AlertLevel"/> starts, rising, and the minimum ratio to the long-term probability.
/// </summary>
public sealed record AlertLimits(IReadOnlyList<double> Thresholds, double MinRatio)
{
    /// <summary>The highest level that a value reaches with the thresholds scaled by a share; the lowest if it reaches none.</summary>
    internal AlertLevel GetLevel(double value, double share) =>
        (AlertLevel)Math.Max(0, Thresholds.Count(threshold => value >= share * threshold) - 1);
}
