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

    internal WorldPriors? Priors { get; init; }

    public RefitResult Run(EtasData data, CancellationToken cancellation = default)
    {
        var hasOwnParameters = Current is { Origin: not ModelOrigin.Generic };
        if (data.Targets.Count < LeastEvents)
        {
            return hasOwnParameters
                ? new RefitResult(null, $"too few events to fit ({data.Targets.Count}, where {LeastEvents} are needed)")
                : new RefitResult(FitGeneric(data, cancellation), null);
        }

        var options = new EtasFitOptions
        {
            Start = hasOwnParameters ? Current!.Parameters : null,
            Previous = Previous?.Fit,
            Threads = Threads,
        };
        var fit = EtasFitter.Fit(data, options, cancellation);
        var model = RegionModel.From(fit, BackgroundCellsPerDegree);
        if (FindRejectionReason(fit, model) is { } reason)
        {
            return new RefitResult(hasOwnParameters ? null : FitGeneric(data, cancellation), reason);
        }

        if (Surroundings is null)
        {
            return new RefitResult(model, null) { Fit = fit };
        }

        var (operational, refusal) = FitOperational(fit, cancellation);
        var isCurrentBetter = hasOwnParameters && Current!.Operational is not null;
        return new RefitResult(operational ?? (isCurrentBetter ? null : FitGeneric(data, cancellation)), refusal) { Fit = fit };
    }

    /// <summary>Fits the operational stage, and holds it to the same tests as the classic one.</summary>
    private (RegionModel? Model, string? Refusal) FitOperational(EtasFit classic, CancellationToken cancellation)
    {
        var workers = new DeterministicParallel(Threads, cancellation);
        var fit = new OperationalFit(classic, Surroundings!, Priors ?? WorldPriors.Shipped, workers);
        if (OperationalChecks.FindRejectionReason(fit.Estimate, Current?.Operational) is { } reason)
        {
            return (null, reason);
        }

        var model = fit.ToModel(BackgroundCellsPerDegree);
        return OperationalChecks.FindImplausibleValue(model) is { } implausible ? (null, implausible) : (model, null);
    }

    /// <summary>An operational model starts from the worldwide priors, and departs from them as far as its few events allow.</summary>
    private RegionModel FitGeneric(EtasData data, CancellationToken cancellation)
    {
        var generic = Surroundings is null ? RegionModel.Generic(data.Range) : WorldwideModel.Create(data.Range, Priors);
        if (Surroundings is not null && data.Targets.Count >= MinEventsToLeavePriors && data.ObservedDays >= RegionModel.MinDaysForBackground)
        {
            var classic = RegionModel.GenericFit(data, generic.Parameters, Threads, cancellation);
            if (FitOperational(classic, cancellation).Model is { } model)
            {
                return model with { Origin = ModelOrigin.Generic, Magnitudes = generic.Magnitudes, MagnitudeTable = generic.MagnitudeTable };
            }
        }

        return RegionModel.Generic(generic, data, Threads, BackgroundCellsPerDegree, cancellation);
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
