using Aftershock.Alerting.Rules;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;
using static System.FormattableString;

namespace Aftershock.Host.Settings;

/// <summary>Reads alert rules. A named rule takes whatever it leaves out from the default one.</summary>
internal sealed class AlertRuleReader(SettingsReader read)
{
    private const double MinProbabilityForRatio = 0.01;

    private static readonly string[] LevelKeys = ["elevated", "high", "veryHigh"];

    public AlertRule Read(string key, string name, AlertRule inherited)
    {
        var metric = read.Choice($"{key}.metric", inherited.Metric);

        // Only probabilities have thresholds that would suit any catalogue. A level that is left out is never reached.
        var fallback = metric switch
        {
            _ when metric == inherited.Metric => inherited.Thresholds,
            AlertMetric.Probability => new AlertRule().Thresholds,
            _ => null,
        };
        var limits = ReadLimits(key, metric, fallback, metric == AlertMetric.Ratio ? 0 : inherited.MinRatio);
        var lowest = limits.Thresholds[0];
        var clearShare = read.Number($"{key}.clearShare", inherited.ClearShare, 0.05, 1);
        var horizon = TimeSpan.FromHours(read.Number($"{key}.horizonHours", inherited.Horizon.TotalHours, 0.1, 8_784));
        if (metric == AlertMetric.Shaking && !(ShakingForecast.Horizons.Contains(horizon) && read.Boolean("shaking.enabled", true)))
        {
            read.Fail($"{key}.metric", "shaking needs a horizonHours of 24, 168 or 720, and shaking.enabled");
        }

        return new AlertRule
        {
            Name = name,
            Metric = metric,
            Magnitude = read.Number($"{key}.magnitude", inherited.Magnitude, -3, 9.5),
            RadiusKm = read.Number($"{key}.radiusKm", inherited.RadiusKm, 1, 300),
            Horizon = horizon,
            Mmi = read.Integer($"{key}.mmi", inherited.Mmi, ShakingKernel.Intensities[0], ShakingKernel.Intensities[^1]),
            Thresholds = limits.Thresholds,
            MinRatio = limits.MinRatio,
            MinProbability = read.Number($"{key}.minProbability", metric == AlertMetric.Ratio ? MinProbabilityForRatio : 0, 0, 1),
            ClearShare = read.Number($"{key}.thresholds.clear", 0, lowest / 100, lowest) is var clear and > 0 ? clear / lowest : clearShare,
            UpdateInterval = TimeSpan.FromHours(read.Number($"{key}.updateIntervalHours", inherited.UpdateInterval.TotalHours, 0, 8_784)),
            Area = read.Area($"{key}.area"),
            LocalLimits = [.. read.Children($"{key}.areas").SelectMany(area => ReadLocal($"{key}.areas.{area}", metric, limits))],
        };
    }

    private IEnumerable<(Region, AlertLimits)> ReadLocal(string key, AlertMetric metric, AlertLimits general)
    {
        var limits = ReadLimits(key, metric, general.Thresholds, general.MinRatio);
        if (read.Keys($"{key}.area").Count == 0)
        {
            read.Fail($"{key}.area", "it is needed, as a box, a default region's name or a GeoJSON file");
        }

        return read.Area($"{key}.area") is { } area ? [(area, limits)] : [];
    }

    private AlertLimits ReadLimits(string key, AlertMetric metric, IReadOnlyList<double>? fallback, double minRatio)
    {
        double[] thresholds = [.. LevelKeys.Select((level, i) => read.Number(
            $"{key}.thresholds.{level}",
            fallback?[i] ?? double.PositiveInfinity,
            1e-12,
            metric is AlertMetric.Probability or AlertMetric.Shaking ? 1 : 1e6))];
        if (double.IsInfinity(thresholds[0]))
        {
            var unit = metric switch
            {
                AlertMetric.Intensity => "a rate per day and km²",
                AlertMetric.Shaking => "a chance",
                AlertMetric.Expected => "a number of earthquakes",
                _ => "a multiple of the long-term rate",
            };
            read.Fail($"{key}.thresholds.elevated", $"it is needed when {key}.metric is {metric.ToString().ToLowerInvariant()}, as {unit}");
        }
        else if (thresholds[1] < thresholds[0] || thresholds[2] < thresholds[1])
        {
            read.Fail(
                $"{key}.thresholds",
                Invariant($"elevated ({thresholds[0]}), high ({thresholds[1]}) and veryHigh ({thresholds[2]}) must rise"));
        }

        return new AlertLimits(thresholds, read.Number($"{key}.minRatio", minRatio, 0, 1e6));
    }
}
