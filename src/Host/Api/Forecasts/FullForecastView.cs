using Aftershock.Host.Common;
using Aftershock.Models;
using Aftershock.Models.Simulation;

namespace Aftershock.Host.Api;

/// <summary>Events at or above a magnitude. <c>low</c> to <c>high</c> is the 95 percent range.</summary>
internal sealed record CountView(double Magnitude, double Expected, double Probability, int Median, int Low, int High)
{
    /// <summary>From here to <c>upperQuartile</c> is the 50 percent range.</summary>
    public int LowerQuartile { get; init; }

    public int UpperQuartile { get; init; }

    public static CountView From(CountForecast x) =>
        new(x.Magnitude, x.Expected.ToSignificant(6), x.Probability.ToSignificant(4), x.Median, x.Low, x.High)
        {
            LowerQuartile = x.Quantile(0.25),
            UpperQuartile = x.Quantile(0.75),
        };
}

/// <summary><c>capped</c> counts the simulations that ran away and were cut short. If there are any, the counts are lower bounds.</summary>
internal sealed record WindowView(
    double HorizonDays, int Simulations, int Capped, IReadOnlyList<CountView> Magnitudes, CountView? AboveLargest);

internal sealed record LargestView(string Id, DateTimeOffset Time, double Magnitude, string Place);

internal sealed record CircleView(double Latitude, double Longitude, double RadiusKm);

internal sealed record FullForecastView(
    string Region, DateTimeOffset IssuedAt, int ModelVersion, CircleView? Circle, LargestView? Largest, IReadOnlyList<WindowView> Windows)
{
    /// <summary>Set for the sequence of a large earthquake. The counts are then for this zone, which lies inside <c>circle</c>.</summary>
    public ZoneView? Zone { get; init; }

    public long CatalogRevision { get; init; }

    public bool Stale { get; init; }

    public bool Exercise { get; init; }

    public static FullForecastView From(FullForecast forecast) => new(
        forecast.Area.Region.Name,
        forecast.Basis.Time,
        forecast.Basis.Model.Version,
        forecast.Area.Circle is var (centre, radiusKm) ? new CircleView(centre.Latitude, centre.Longitude, Math.Round(radiusKm, 1)) : null,
        forecast.Largest is { } x ? new LargestView(x.Id, x.Time, x.Magnitude, EmbeddedResources.Gazetteer.Describe(x.Epicentre)) : null,
        [.. forecast.Windows.Select(window => new WindowView(
            window.Horizon.TotalDays,
            window.Simulations,
            window.Capped,
            [.. forecast.ByMagnitude(window).Select(CountView.From)],
            forecast.AboveLargest(window) is { } above ? CountView.From(above) : null))])
    {
        Zone = ZoneView.From(forecast.Area),
    };
}
