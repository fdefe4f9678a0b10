using System.Text.Json.Serialization;
using Aftershock.Alerting.Rules;
using Aftershock.Host.Common;
using Aftershock.Models;
using Aftershock.Models.Etas;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Api;

internal sealed record ModelView(
    int Version,
    ModelOrigin Origin,
    int Events,
    DateTimeOffset? DataEnd,
    Dictionary<string, double> Parameters,
    Dictionary<string, double> StandardErrors,
    double B,
    ModelKind Kind,
    IReadOnlyDictionary<string, Estimate>? Terms)
{
    public static ModelView Of(RegionModel model) => new(
        model.Version,
        model.Origin,
        model.Events,
        model.DataEnd,
        model.Parameters.BySymbol(),
        model.StandardErrors.BySymbol(),
        model.Magnitudes.B,
        model.Kind,
        model.Operational?.Terms);
}

/// <summary>For the whole region and horizon, at or above a magnitude.</summary>
internal sealed record MagnitudeView(double Magnitude, double Expected, double Probability)
{
    public static IReadOnlyList<MagnitudeView> Of(RegionForecast forecast)
    {
        var threshold = forecast.Model.Range.MinMagnitude;
        var expected = forecast.Expected;
        var magnitudes = Enumerable.Range(-2, 11).Select(m => (double)m).Where(m => m > threshold).Prepend(threshold);
        return [.. magnitudes.Select(m => new MagnitudeView(
            m,
            (expected * forecast.ShareAbove(m)).ToSignificant(6),
            forecast.ChanceOf(m).ToSignificant(6)))];
    }
}

/// <summary>Where the probability of the alert rule's magnitude within its radius is highest.</summary>
internal sealed record PeakView(double Latitude, double Longitude, string Place, double Magnitude, double RadiusKm, double Probability)
{
    public static PeakView Of(RegionForecast forecast, AlertRule rule)
    {
        var nearby = forecast.LeadingWithin(rule.RadiusKm, rule.Magnitude);
        var shares = forecast.Grid.Shares;
        var peak = 0;
        var peakExpected = -1f;
        for (var i = 0; i < nearby.Length; i++)
        {
            if (shares[i] > 0 && nearby[i] > peakExpected)
            {
                peak = i;
                peakExpected = nearby[i];
            }
        }

        var place = forecast.Grid.Cells.Centre(peak);
        var probability = RegionForecast.Chance(peakExpected).ToSignificant(4);
        var description = EmbeddedResources.Gazetteer.Describe(place);
        return new PeakView(place.Latitude, place.Longitude, description, rule.Magnitude, rule.RadiusKm, probability);
    }
}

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

    public static GridView Of(RegionForecast forecast, AlertRule rule, IReadOnlyCollection<string> layers)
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

/// <summary>A region's forecast. <c>expected</c> counts events of <c>minMagnitude</c> and above, in the region and the horizon.</summary>
internal sealed record ForecastView(
    string Region,
    DateTimeOffset IssuedAt,
    double HorizonHours,
    double MinMagnitude,
    double Expected,
    IReadOnlyList<MagnitudeView> Magnitudes,
    PeakView Peak,
    int ModelVersion,
    ModelOrigin ModelOrigin,
    long CatalogRevision,
    DateTimeOffset? DataAsOf,
    bool Stale,
    bool Exercise)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public GridView? Grid { get; init; }
}
