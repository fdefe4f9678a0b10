using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Operational;
using Aftershock.Models.Operational.Fitting;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Evaluation;

/// <summary>A model frozen at the end of its training period. Its background is scored from the kernels themselves, not a grid.</summary>
/// <param name="Model">The model as the monitor would hold it.</param>
/// <param name="Note">What a reader must know about the fit, if anything.</param>
/// <param name="BackgroundPerDay">The background events a day in the region.</param>
/// <param name="NewBackgroundFunction">Makes a function, for one thread, of the background rate per day and km².</param>
internal sealed record FrozenModel(
    RegionModel Model, string? Note, double BackgroundPerDay, Func<Func<GeoPoint, double>> NewBackgroundFunction)
{
    // Gaussian kernels are zero far away, and one event there would make the score minus infinity.
    private const double UniformShare = 1e-4;

    /// <summary>The factor on the background at the end of training, which goes on following the events. Null if it is always 1.</summary>
    public BackgroundLevel? Level { get; init; }

    /// <summary>The share of the background that follows the cluster model's trend. Null if there is none.</summary>
    public double? TrendShare { get; init; }

    public static FrozenModel Poisson(EtasData data, DeterministicParallel workers)
    {
        var widths = new SmoothedBackground(FitSample.From(data), exact: false, workers).Widths;
        var weights = Array.ConvertAll(widths.Places, _ => data.Targets.Count / widths.MassInRegion.Sum());
        var generic = RegionModel.Generic(data.Range);
        var model = generic with
        {
            Origin = ModelOrigin.Fitted,
            Events = data.Targets.Count,
            Parameters = generic.Parameters with { A = 0 },
            MagnitudeTable = MagnitudeLaw.Estimate([.. data.Targets.Select(quake => quake.Magnitude)], data.Range.MinMagnitude),
            Background = BackgroundMap.From(data, widths, weights, CellGrid.ForecastCellsPerDegree),
        };
        return Gaussian(model, null, data, widths, weights);
    }

    /// <summary>Fits the classic model, or the background under generic triggering where that fit fails.</summary>
    public static (EtasFit Fit, string? Note) ClassicFit(EtasData data, DeterministicParallel workers, ClusterBackground? trend = null)
    {
        var reason = $"{data.Targets.Count} events are too few to fit";
        if (data.Targets.Count >= Refit.LeastEvents)
        {
            var fit = EtasFitter.Fit(data, new EtasFitOptions { Threads = workers.Threads, Trend = trend }, workers.Cancellation);
            if (fit.Converged)
            {
                return (fit, null);
            }

            reason = "its fit did not converge";
        }

        var parameters = EtasParameters.Generic(data.Range.MinMagnitude);
        var generic = RegionModel.GenericFit(data, parameters, workers.Threads, workers.Cancellation, trend);
        return (generic, $"the classic model has generic triggering: {reason}");
    }

    public static FrozenModel Classic(EtasFit fit, string? note) =>
        Gaussian(RegionModel.From(fit), note, fit.Data, fit.Smoothing!, fit.KernelWeights, fit.Trend);

    public static FrozenModel Operational(
        EtasFit classic, IEnumerable<Earthquake> events, DeterministicParallel workers, ClusterBackground? trend)
    {
        var fit = new OperationalFit(classic, events, WorldPriors.Shipped, workers, trend);
        var table = new TriggerTable(fit.Estimate.Kernels);
        var note = fit.Converged ? null : "the operational fit did not converge";
        var level = fit.Estimate.Level;
        return new FrozenModel(fit.ToModel(), note, level.BackgroundPerDay, NewBackgroundFunction)
        {
            Level = level,
            TrendShare = fit.Estimate.Trend?.Share,
        };

        Func<GeoPoint, double> NewBackgroundFunction()
        {
            var rates = table.NewBuffer();
            return place =>
            {
                table.Rates(0, SpacePoint.From(place), 0, table.Count, rates);
                return fit.Estimate.FloorPerDayPerKm2 + Arrays.Sum(rates.AsSpan(0, table.Count))
                    + (fit.Estimate.Trend?.PerDayPerKm2At(place) ?? 0);
            };
        }
    }

    /// <summary>Returns the events that trigger in this model. The classic model uses the region's own events only.</summary>
    public IEnumerable<Earthquake> TriggeringEvents(Region region, IEnumerable<Earthquake> events) => Model.Kind switch
    {
        ModelKind.Poisson => [],
        ModelKind.Classic => events.Where(quake => region.Contains(quake.Epicentre)),
        _ => events,
    };

    private static FrozenModel Gaussian(
        RegionModel model, string? note, EtasData data, KernelWidths widths, double[] weights, TrendRate? trend = null)
    {
        var perDay = Arrays.Dot(weights, widths.MassInRegion) / data.ObservedDays;
        var floor = UniformShare * perDay / new RegionGrid(data.Region, 0).AreaKm2;
        var projection = new MapProjection(data.Region.Bounds);
        var scale = (1 - UniformShare) / data.ObservedDays;
        return new FrozenModel(model, note, perDay + (trend?.EventsPerDay ?? 0), () => place =>
        {
            var point = projection.Project(place);
            var sum = 0.0;
            for (var j = 0; j < weights.Length; j++)
            {
                var x = point.X - widths.Places[j].X;
                var y = point.Y - widths.Places[j].Y;
                var squared = (x * x) + (y * y);
                var twiceVariance = 2 * widths.BandwidthsKm[j] * widths.BandwidthsKm[j];
                sum += squared < 40 * twiceVariance ? weights[j] * Math.Exp(-squared / twiceVariance) / (Math.PI * twiceVariance) : 0;
            }

            return floor + (scale * sum) + (trend?.PerDayPerKm2At(place) ?? 0);
        })
        {
            TrendShare = trend?.Share,
        };
    }
}
