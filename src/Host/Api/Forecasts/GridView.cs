using Aftershock.Alerting.Rules;
using Aftershock.Models;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Api;

/// <summary>Cell values row by row from the south-west; null outside the region, and for a layer that was not asked for.</summary>
internal sealed record GridView(
    double West,
    double South,
    double CellDegrees,
    int Columns,
    int Rows,
    double?[]? Expected,
    double?[]? Probability,
    double?[]? RatePerDayPerKm2)
{
    public static readonly string[] Layers = ["expected", "probability", "ratePerDayPerKm2"];

    public static GridView From(RegionForecast forecast, AlertRule rule, IReadOnlyCollection<string> layers)
    {
        var cells = forecast.Grid.Cells;
        return new GridView(
            cells.Bounds.West,
            cells.Bounds.South,
            1.0 / cells.CellsPerDegree,
            cells.Columns,
            cells.Rows,
            Layer(Layers[0], 4, i => forecast.ExpectedPerCell[i] * forecast.Grid.Shares[i]),
            Layer(Layers[1], 3, i => RegionForecast.Chance(forecast.LeadingWithin(rule.RadiusKm, rule.Magnitude)[i])),
            Layer(Layers[2], 4, i => forecast.RatesPerDayPerKm2[i]));

        double?[]? Layer(string name, int digits, Func<int, double> value) => layers.Contains(name)
            ? [.. Enumerable.Range(0, cells.Count)
                .Select(i => forecast.Grid.Shares[i] > 0 ? value(i).ToSignificant(digits) : (double?)null)]
            : null;
    }
}
