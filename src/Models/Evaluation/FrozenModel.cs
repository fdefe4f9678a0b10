using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Operational.Fitting;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Evaluation;

/// <summary>A model frozen at the end of its training period. Its background is scored from the kernels themselves, not a grid.</summary>
/// <param name="Model">As the monitor would hold it.</param>
/// <param name="Note">What a reader must know about the fit, if anything.</param>
/// <param name="BackgroundPerDay">In the region.</param>
/// <param name="NewBackgroundFunction">Makes a function, for one thread, of the background rate per day and km².</param>
internal sealed record FrozenModel(
    RegionModel Model, string? Note, double BackgroundPerDay, Func<Func<GeoPoint, double>> NewBackgroundFunction)
{
    // Gaussian kernels give nothing far away, and one event there would make the score minus infinity.
    private const double EvenShare = 1e-4;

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

    /// <summary>The papers' fit, or generic triggering where that cannot be had.</summary>
    public static (EtasFit Fit, string? Note) ClassicFit(EtasData data, DeterministicParallel workers)
    {
        var fit = data.Targets.Count >= Refit.LeastEvents
            ? EtasFitter.Fit(data, new EtasFitOptions { Threads = workers.Threads }, workers.Cancellation)
            : null;
        var reason = fit is null ? $"{data.Targets.Count} events are too few to fit" : "its fit did not converge";
        return fit is { Converged: true }
            ? (fit, null)
            : (RegionModel.GenericFit(data, workers.Threads, workers.Cancellation), $"the classic model has generic triggering: {reason}");
    }

    public static FrozenModel Classic(EtasFit fit, string? note) =>
        Gaussian(
            RegionModel.From(fit), note, fit.Data, fit.Smoothing!, [.. fit.BackgroundProbabilities.Select(x => x * fit.Parameters.Mu)]);

    public static FrozenModel Operational(EtasFit classic, IEnumerable<Earthquake> events, DeterministicParallel workers)
    {
        var fit = OperationalFit.Of(classic, events, workers.Threads, workers.Cancellation);
        var table = new TriggerTable(fit.Kernels);
        return new FrozenModel(fit.ToModel(), fit.Converged ? null : "the operational fit did not converge", fit.BackgroundPerDay, () =>
        {
            var rates = table.NewBuffer();
            return place =>
            {
                table.Rates(0, SpacePoint.Of(place), 0, table.Count, rates);
                return fit.FloorPerDayPerKm2 + Arrays.Sum(rates.AsSpan(0, table.Count));
            };
        });
    }

    /// <summary>Those that trigger. The papers' model knows the region's own events only.</summary>
    public IEnumerable<Earthquake> Known(Region region, IEnumerable<Earthquake> events) => Model.Kind switch
    {
        ModelKind.Poisson => [],
        ModelKind.Classic => events.Where(quake => region.Contains(quake.Epicentre)),
        _ => events,
    };

    private static FrozenModel Gaussian(RegionModel model, string? note, EtasData data, KernelWidths widths, double[] weights)
    {
        var perDay = Arrays.Dot(weights, widths.MassInRegion) / data.ObservedDays;
        var floor = EvenShare * perDay / new RegionGrid(data.Region, 0).AreaKm2;
        var projection = new MapProjection(data.Region.Bounds);
        var scale = (1 - EvenShare) / data.ObservedDays;
        return new FrozenModel(model, note, perDay, () => place =>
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

            return floor + (scale * sum);
        });
    }
}
