using Aftershock.Models;
using Aftershock.Models.Etas;
using Aftershock.Models.Simulation;

namespace Aftershock.Host.Exports;

/// <summary>A sequence's forecast as the USGS's forecast.json. Its bins under the model's threshold are extrapolated.</summary>
internal static class UsgsForecast
{
    // The USGS's event page reads this bin, and prints 0 without it.
    private const int LowestBin = 3;

    private static readonly double[] Fractiles = [.. Enumerable.Range(2, 197).Select(k => k / 200.0)];
    private static readonly int[] BarLowerCounts = [0, 1, 2, 5, 10, 20, 50, 100, 200, 500];
    private static readonly string[] WindowLabels = ["1 Day", "1 Week", "1 Month", "1 Year"];

    /// <summary>The forecast must be of a sequence, over <see cref="FullForecast.UsualHorizons"/>.</summary>
    public static object Create(FullForecast forecast)
    {
        var start = forecast.Basis.Time;
        var model = forecast.Basis.Model;
        var mainshock = forecast.Area.Mainshock!;
        var (centre, radiusKm) = forecast.Area.Circle!.Value;
        var aftershocks = forecast.Basis.Surroundings
            .Where(quake => quake.Time > mainshock.Time && forecast.Area.Contains(quake.Epicentre))
            .ToList();
        var parameters = new Dictionary<string, object>(
            model.Parameters.BySymbol().Select(x => KeyValuePair.Create(x.Key, (object)x.Value)))
        {
            ["magMain"] = mainshock.Magnitude,
            ["b"] = model.Magnitudes.B,
            ["Mc"] = model.Range.MinMagnitude,
            ["regionType"] = "circle",
            ["regionCenterLat"] = centre.Latitude,
            ["regionCenterLon"] = centre.Longitude,
            ["regionRadius"] = Math.Round(radiusKm, 1),
            ["simCount"] = forecast.Windows.Min(window => window.Simulations),
        };
        return new
        {
            creationTime = start.ToUnixTimeMilliseconds(),
            expireTime = (start + forecast.Windows[^1].Horizon).ToUnixTimeMilliseconds(),
            advisoryTimeFrame = (start - mainshock.Time).TotalDays switch
            {
                < 26 => WindowLabels[1],
                < 343 => WindowLabels[2],
                _ => WindowLabels[3],
            },
            template = "Mainshock",
            injectableText = forecast.Windows.Any(window => window.Capped > 0) ? "Some simulations ran away; counts are lower bounds." : "",
            observations = Bins(forecast.Windows[0])
                .Select(bin => new { bin.Magnitude, count = aftershocks.Count(quake => quake.Magnitude >= bin.Magnitude) }),
            model = new { name = $"Aftershock {model.Kind.Label()} ETAS", reference = "#", parameters },
            fractileProbabilities = Fractiles,
            barLabels = BarLowerCounts,
            forecast = forecast.Windows.Zip(WindowLabels, (window, label) => new
            {
                timeStart = start.ToUnixTimeMilliseconds(),
                timeEnd = (start + window.Horizon).ToUnixTimeMilliseconds(),
                label,
                bins = Bins(window).Select(Bin),
                aboveMainshockMag = Bin(forecast.AboveLargest(window)!),
            }),
            nextForecastTime = -1,
        };

        IEnumerable<CountForecast> Bins(WindowForecast window) => Enumerable.Range(LowestBin, 6)
            .Where(magnitude => magnitude < model.Range.MinMagnitude)
            .Select(magnitude => window.Counts[0].ExtendDownTo(magnitude))
            .Concat(forecast.ByMagnitude(window).Where(x => double.IsInteger(x.Magnitude)));
    }

    private static object Bin(CountForecast count) => new
    {
        count.Magnitude,
        p95minimum = count.Low,
        p95maximum = count.High,
        probability = count.Probability.ToSignificant(4),
        count.Median,
        fractileValues = Fractiles.Select(count.Quantile),
        barPercentages = BarLowerCounts.Zip(
            [.. BarLowerCounts[1..], int.MaxValue], (from, limit) => (int)Math.Round(100 * count.ShareBetween(from, limit))),
    };
}
