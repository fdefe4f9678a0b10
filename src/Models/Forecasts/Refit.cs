using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Operational;
using Aftershock.Models.Operational.Fitting;

namespace Aftershock.Models.Forecasts;

/// <summary>The model refitter: it fits a region's model for use in forecasts, and rejects a fit that is not sound.</summary>
public sealed record Refit
{
    /// <summary>With fewer events than this, the generic parameters are more reliable than fitted ones.</summary>
    public const int LeastEvents = 150;

    // The background's smoothing needs about this many.
    private const int MinEventsToLeavePriors = 30;

    /// <summary>The model in use. The fit starts from it, and must be no worse.</summary>
    public RegionModel? Current { get; init; }

    /// <summary>The region's last refit, if it is at hand, which shortens this one.</summary>
    public RefitResult? Previous { get; init; }

    /// <summary>
    /// The triggering events: those in and near the region, small ones too. With them the model is the operational one, and without them
    /// the classic one.
    /// </summary>
    public IEnumerable<Earthquake>? Surroundings { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    public int BackgroundCellsPerDegree { get; init; } = CellGrid.ForecastCellsPerDegree;

    internal BackgroundChoice Background { get; init; } = BackgroundChoice.Kernels;

    private ModelKind Kind => Surroundings is null ? ModelKind.Classic : ModelKind.Operational;

    public RefitResult Run(EtasData data, CancellationToken cancellation = default)
    {
        var workers = new DeterministicParallel(Threads, cancellation);
        var hasOwnParameters = Current is { Origin: not ModelOrigin.Generic };
        if (data.Targets.Count < LeastEvents)
        {
            return Reject(hasOwnParameters ? $"too few events to fit ({data.Targets.Count}, where {LeastEvents} are needed)" : null);
        }

        var options = new EtasFitOptions
        {
            Start = hasOwnParameters ? Current!.Parameters : null,
            Previous = Previous?.Fit,
            Threads = Threads,
        };
        var fit = EtasFitter.Fit(data, options, cancellation);
        var (trend, failure) = Background.TryFitTrend(fit, Kind, workers);
        if (Kind == ModelKind.Classic && trend is not null)
        {
            fit = EtasFitter.Fit(data, options with { Trend = trend }, cancellation);
        }

        var model = RegionModel.From(fit, BackgroundCellsPerDegree);
        if (FindRejectionReason(fit, model) is { } reason)
        {
            return Reject(reason);
        }

        if (Kind == ModelKind.Classic)
        {
            return new RefitResult(model, null) { Fit = fit, BackgroundFailure = failure };
        }

        var (operational, refusal) = FitOperational(fit, trend, workers);
        var isCurrentBetter = hasOwnParameters && Current!.Operational is not null;
        return operational is not null || isCurrentBetter
            ? new RefitResult(operational, refusal) { Fit = fit, BackgroundFailure = failure }
            : FitGeneric(data, workers) with { Refusal = refusal, Fit = fit };

        RefitResult Reject(string? why) => hasOwnParameters ? new RefitResult(null, why) : FitGeneric(data, workers) with { Refusal = why };
    }

    /// <summary>Fits the operational stage, and holds it to the same tests as the classic one.</summary>
    private (RegionModel? Model, string? Refusal) FitOperational(EtasFit classic, ClusterBackground? trend, DeterministicParallel workers)
    {
        var fit = new OperationalFit(classic, Surroundings!, WorldPriors.Shipped, workers, trend);
        if (OperationalChecks.FindRejectionReason(fit.Estimate, Current?.Operational) is { } reason)
        {
            return (null, reason);
        }

        var model = fit.ToModel(BackgroundCellsPerDegree);
        return OperationalChecks.FindImplausibleValue(model) is { } implausible ? (null, implausible) : (model, null);
    }

    /// <summary>An operational model starts from the worldwide priors, and departs from them as far as its few events allow.</summary>
    private RefitResult FitGeneric(EtasData data, DeterministicParallel workers)
    {
        var generic = Kind == ModelKind.Classic ? RegionModel.Generic(data.Range) : WorldwideModel.Create(data.Range);
        if (data.ObservedDays < RegionModel.MinDaysForBackground || data.Targets.Count == 0)
        {
            var tooLittle = Background.Kind == BackgroundKind.Cluster ? "a trend needs earthquakes, and a year of history" : null;
            return new RefitResult(RegionModel.WithUniformBackground(generic, data), null) { BackgroundFailure = tooLittle };
        }

        var classic = RegionModel.GenericFit(data, generic.Parameters, Threads, workers.Cancellation);
        var (trend, failure) = Background.TryFitTrend(classic, Kind, workers);
        var leavesPriors = Kind == ModelKind.Operational && data.Targets.Count >= MinEventsToLeavePriors;
        var fitted = (leavesPriors ? FitOperational(classic, trend, workers).Model : null) ?? FitBackgroundOnly();
        var model = fitted with { Origin = ModelOrigin.Generic, Magnitudes = generic.Magnitudes, MagnitudeTable = generic.MagnitudeTable };
        return new RefitResult(model, null) { BackgroundFailure = failure };

        RegionModel FitBackgroundOnly()
        {
            var fit = trend is null ? classic : RegionModel.GenericFit(data, generic.Parameters, Threads, workers.Cancellation, trend);
            return RegionModel.From(fit, BackgroundCellsPerDegree) with { Operational = generic.Operational };
        }
    }

    /// <summary>Returns why a fit must not be used, or null if it is sound.</summary>
    internal static string? FindRejectionReason(EtasFit fit, RegionModel model)
    {
        if (!fit.Converged)
        {
            return "the fit did not converge";
        }

        if (fit.LogLikelihood < fit.StartLogLikelihood - 0.01)
        {
            return "the fit explains the catalogue worse than the model in use";
        }

        // A tends to infinity as p nears 1, which does no harm over a forecast's horizon. So the limit is on a year's aftershocks.
        var x = fit.Parameters;
        return PlausibleRange.DescribeFirstOutside(
        [
            ("mu", x.Mu, 0.2, 5),
            ("the number of direct aftershocks within a year of an event at the threshold", x.A * (1 - x.ShareAfter(365)), 1e-5, 2),
            ("c", x.CDays, 1e-6, 5),
            ("alpha", x.Alpha, 0, 3.5),
            ("p", x.P, 1, 3),
            ("the aftershock zone's area, D2/(q - 1),", x.D2Km2 / (x.Q - 1), 1e-5, 1e4),
            ("gamma", x.Gamma, 0, 3),
            ("b", model.Magnitudes.B, 0.4, 2.5),
        ]);
    }
}
