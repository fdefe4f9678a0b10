using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;
using Aftershock.Models.Operational.Fitting;
using static System.FormattableString;

namespace Aftershock.Models.Forecasts;

/// <summary>The model refitter: it fits a region's model for use in forecasts, and rejects a fit that is not sound.</summary>
public sealed record Refit
{
    /// <summary>With fewer events than this, the generic parameters are more reliable than fitted ones.</summary>
    public const int LeastEvents = 150;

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

    public RefitResult Run(EtasData data, CancellationToken cancellation = default)
    {
        var hasOwnParameters = Current is { Origin: not ModelOrigin.Generic };
        if (data.Targets.Count < LeastEvents)
        {
            return hasOwnParameters
                ? new RefitResult(null, $"too few events to fit ({data.Targets.Count}, where {LeastEvents} are needed)")
                : new RefitResult(Generic(), null);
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
            return new RefitResult(hasOwnParameters ? null : Generic(), reason);
        }

        return Surroundings is null ? new RefitResult(model, null) { Fit = fit } : FitOperational(fit, model, cancellation);

        RegionModel Generic() => RegionModel.Generic(data, Threads, BackgroundCellsPerDegree, cancellation);
    }

    private RefitResult FitOperational(EtasFit classic, RegionModel model, CancellationToken cancellation)
    {
        var fit = OperationalFit.Of(classic, Surroundings!, Threads, cancellation);
        if (fit.Converged)
        {
            return new RefitResult(fit.ToModel(BackgroundCellsPerDegree), null) { Fit = classic };
        }

        return new RefitResult(Current?.Operational is null ? model : null, "the operational fit did not converge") { Fit = classic };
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
        (string Name, double Value, double Min, double Max)[] limits =
        [
            ("mu", x.Mu, 0.2, 5),
            ("the number of direct aftershocks within a year of an event at the threshold", x.A * (1 - x.ShareAfter(365)), 1e-5, 2),
            ("c", x.CDays, 1e-6, 5),
            ("alpha", x.Alpha, 0, 3.5),
            ("p", x.P, 1, 3),
            ("the aftershock zone's area, D2/(q - 1),", x.D2Km2 / (x.Q - 1), 1e-5, 1e4),
            ("gamma", x.Gamma, 0, 3),
            ("b", model.Magnitudes.B, 0.4, 2.5),
        ];
        return limits.Where(limit => !(limit.Value >= limit.Min && limit.Value <= limit.Max))
            .Select(limit => Invariant($"{limit.Name} is {limit.Value:G3}, outside the plausible {limit.Min:G3} to {limit.Max:G3}"))
            .FirstOrDefault();
    }
}
