using Aftershock.Models.Geography;

namespace Aftershock.Alerting.Rules;

/// <summary>The thresholds at which a cell raises an alert, and how often the alert may send messages.</summary>
public sealed record AlertRule
{
    public const string DefaultName = "default";

    /// <summary>Each rule has alerts of its own.</summary>
    public string Name { get; init; } = DefaultName;

    public AlertMetric Metric { get; init; } = AlertMetric.Probability;

    public double Magnitude { get; init; } = 5;

    /// <summary>The Modified Mercalli intensity of a rule on shaking.</summary>
    public int Mmi { get; init; } = 6;

    public double RadiusKm { get; init; } = 50;

    public TimeSpan Horizon { get; init; } = TimeSpan.FromDays(1);

    /// <summary>Where each <see cref="AlertLevel"/> starts, in the metric's unit, rising.</summary>
    public IReadOnlyList<double> Thresholds { get; init; } = [0.1, 0.3, 0.6];

    /// <summary>
    /// The probability must also be this many times the long-term probability, so that a place that is always active is not always on
    /// alert.
    /// </summary>
    public double MinRatio { get; init; } = 10;

    /// <summary>The probability must also reach this, so that a large multiple of a tiny probability raises no alert.</summary>
    public double MinProbability { get; init; }

    /// <summary>An alert lasts until no cell reaches this share of what it took to raise it, so that it does not flap.</summary>
    public double ClearShare { get; init; } = 0.5;

    /// <summary>The minimum time between messages that are not urgent, and how long an easing must last before it is reported.</summary>
    public TimeSpan UpdateInterval { get; init; } = TimeSpan.FromHours(12);

    /// <summary>Where the rule applies. Null is everywhere.</summary>
    public Region? Area { get; init; }

    /// <summary>
    /// Areas with limits of their own; the first that holds a cell counts. A hotspot across their edges is still one alert.
    /// </summary>
    public IReadOnlyList<(Region Area, AlertLimits Limits)> LocalLimits { get; init; } = [];

    internal double MinWarmValue => ClearShare * LocalLimits.Select(x => x.Limits.Thresholds[0]).Append(Thresholds[0]).Min();

    internal AlertLimits LimitsAt(GeoPoint place) =>
        LocalLimits.FirstOrDefault(x => x.Area.Contains(place)).Limits ?? new AlertLimits(Thresholds, MinRatio);

    /// <summary>A sequence changes more slowly as it ages, so reminders thin out: after 1, 2, 3, 4.5, 7 and 10 days, and so on.</summary>
    internal TimeSpan MaxMessageInterval(TimeSpan age) => new[] { Horizon, UpdateInterval, age / 2 }.Max();
}
