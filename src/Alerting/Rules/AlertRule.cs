namespace Aftershock.Alerting.Rules;

public enum AlertLevel
{
    Elevated,
    High,
    VeryHigh,
}

public enum AlertMetric
{
    /// <summary>The chance of at least one event of the rule's magnitude, within its radius and horizon.</summary>
    Probability,

    /// <summary>The cell's rate of modelled events now, per day and km².</summary>
    Intensity,
}

/// <summary>When a cell is hot, and how often an alert may speak.</summary>
public sealed record AlertRule
{
    public AlertMetric Metric { get; init; } = AlertMetric.Probability;

    public double Magnitude { get; init; } = 5;

    public double RadiusKm { get; init; } = 50;

    public TimeSpan Horizon { get; init; } = TimeSpan.FromDays(1);

    /// <summary>Where each <see cref="AlertLevel"/> starts, in the metric's unit, rising.</summary>
    public IReadOnlyList<double> Thresholds { get; init; } = [0.1, 0.3, 0.6];

    /// <summary>
    /// The chance must also be this many times the long-term chance, so that a place that is always busy is not always hot.
    /// </summary>
    public double MinRatio { get; init; } = 10;

    /// <summary>An alert lasts until no cell reaches this share of what it took to raise it, so that it does not flap.</summary>
    public double ClearShare { get; init; } = 0.5;

    /// <summary>
    /// The least time between messages that bring no worse news, and how long things must stay better before that is said.
    /// </summary>
    public TimeSpan UpdateInterval { get; init; } = TimeSpan.FromHours(12);

    /// <summary>The highest level that a value reaches with the thresholds scaled by a share; the lowest if it reaches none.</summary>
    internal AlertLevel LevelOf(double value, double share = 1) =>
        (AlertLevel)Math.Max(0, Thresholds.Count(threshold => value >= share * threshold) - 1);
}
