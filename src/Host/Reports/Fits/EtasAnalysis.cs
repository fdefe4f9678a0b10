using Aftershock.Ingest.Association;
using Aftershock.Models.Etas;
using Aftershock.Models.Etas.Analysis;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Reports;

/// <summary>A classic or temporal ETAS fit, with its checks and every reason to doubt the estimates.</summary>
internal sealed class EtasAnalysis : IAnalysis
{
    private readonly EtasFit _fit;
    private readonly EtasFitOptions _options;
    private readonly bool _isTemporal;
    private readonly IEnumerable<ReportSection> _maps;
    private readonly CancellationToken _cancellation;
    private readonly IReadOnlyList<EtasParameter> _names;
    private readonly MagnitudeSummary _magnitudes;
    private readonly Residuals _residuals;
    private readonly double? _branchingRatio;
    private readonly IReadOnlyList<string> _warnings;

    /// <summary><paramref name="mapTime"/> is the time of the intensity map. It is null for a temporal fit, which has no maps.</summary>
    public EtasAnalysis(
        EtasFit fit, EtasFitOptions options, CatalogSelection selection, DateTimeOffset? mapTime, CancellationToken cancellation)
    {
        _fit = fit;
        _options = options;
        _isTemporal = mapTime is null;
        _maps = mapTime is { } time ? EtasDetails.Maps(fit, time, cancellation) : [];
        _cancellation = cancellation;
        _names = _isTemporal ? TemporalEtas.Parameters : Enum.GetValues<EtasParameter>();
        _magnitudes = new MagnitudeSummary(selection, fit.Data.Region, fit.Data.Periods[0]);
        _residuals = Residuals.Of(fit);
        _branchingRatio = _magnitudes.BValue is { } estimate ? fit.Parameters.BranchingRatio(estimate.B) : null;
        _warnings = [.. FitWarnings(), .. _magnitudes.Warnings()];
    }

    private double BackgroundEvents => _fit.BackgroundProbabilities.Sum();

    public object ToJson() => new
    {
        model = _isTemporal ? "temporal" : "classic",
        events = _fit.Data.Targets.Count,
        sources = _fit.Data.Sources.Count,
        parameters = BySymbol(name => _fit.Parameters.Get(name)),
        standardErrors = BySymbol(name => _fit.StandardErrors.TryGetValue(name, out var error) ? error : null),
        _fit.LogLikelihood,
        _fit.Aic,
        _fit.Converged,
        atBound = _fit.AtBound.Select(name => name.Symbol()),
        @fixed = _options.Fixed.Keys.Select(name => name.Symbol()),
        warnings = _warnings,
        backgroundEvents = BackgroundEvents,
        trendShare = _fit.Trend?.Share,
        branchingRatio = _branchingRatio < double.PositiveInfinity ? _branchingRatio : null,
        magnitudes = _magnitudes.ToJson(),
        residuals = new { _residuals.Expected, _residuals.Times, _residuals.Intervals },
        _fit.ErrorBound,
        iterations = _fit.Iterations.Select(x => new
        {
            x.Number,
            x.LogLikelihood,
            aic = Aic(x),
            parameters = BySymbol(name => x.Parameters.Get(name)),
        }),
    };

    public AnalysisReport ToReport() => new(
        $"{(_isTemporal ? "Temporal" : "Space-time")} ETAS fit{(_fit.Converged ? "" : ": NOT CONVERGED")}",
        _warnings,
        Summary(),
        EtasDetails.Create(_fit, _residuals, _magnitudes, _maps, _cancellation).Append(IterationsFile()));

    private static string[] UniformityRow(string name, UniformityTest test) =>
        [name, $"D = {test.Statistic:F3}, {ReportText.FormatPValue(test.PValue)}: {(test.PValue < 0.05 ? "rejected" : "not rejected")}"];

    private Attachment IterationsFile() => DataFiles.Csv(
        "iterations",
        ["iteration", "logLikelihood", "aic", .. _names.Select(name => name.Symbol())],
        _fit.Iterations.Select(x =>
            (object?[])[x.Number, x.LogLikelihood, Aic(x), .. _names.Select(name => (object)x.Parameters.Get(name))]));

    private Dictionary<string, double?> BySymbol(Func<EtasParameter, double?> value) => _names.ToDictionary(name => name.Symbol(), value);

    private double Aic(EtasIteration iteration) => (2 * _fit.FreeParameters) - (2 * iteration.LogLikelihood);

    private IEnumerable<ReportSection> Summary()
    {
        var data = _fit.Data;
        var count = _fit.Data.Targets.Count;
        yield return new Paragraph(ReportText.DescribeSelection(data)
            + (data.Sources.Count > count ? $" Another {data.Sources.Count - count:N0} trigger but are not fitted." : "")
            + ReportText.DescribeTrend(_fit.Trend?.Share));
        yield return new Heading("Iterations");
        yield return Table.Create(
            ["", "log L", "AIC", .. _names.Select(name => name.Symbol())],
            _fit.Iterations.Select(x => (string[])
            [
                $"{x.Number}", $"{x.LogLikelihood:F2}", $"{Aic(x):F2}", .. _names.Select(name => $"{x.Parameters.Get(name):G5}"),
            ]));
        yield return new Heading(_fit.Converged ? "Estimates" : "Where the search stopped; these are not estimates");
        yield return Table.Create(["", "value", "standard error", "meaning"], _names.Select(name => new[]
        {
            name.Symbol(), $"{_fit.Parameters.Get(name):G5}", FormatStandardError(name), Meaning(name),
        }));
        yield return new Heading("Checks");
        yield return new Table(
        [
            ["", "value"],
            ["log L, AIC", $"{_fit.LogLikelihood:F2}, {_fit.Aic:F2}"],
            ["background events", $"{BackgroundEvents:N1} ({BackgroundEvents / count:0%})"],
            ["branching ratio",
                _branchingRatio switch { null => "unknown without b", double.PositiveInfinity => "infinite", { } n => $"{n:F2}" }],
            UniformityRow("transformed times uniform", _residuals.Times),
            UniformityRow("their gaps exponential", _residuals.Intervals),
            ["pair sum", _fit.ErrorBound > 0 ? $"grouped; no intensity is off by more than {_fit.ErrorBound:0.0#%}" : "exact"],
        ]);
        yield return new Heading("Magnitudes");
        yield return _magnitudes.ToTable();
    }

    private string FormatStandardError(EtasParameter name)
    {
        if (_fit.StandardErrors.TryGetValue(name, out var error))
        {
            return $"{error:G3}";
        }

        if (_options.Fixed.ContainsKey(name))
        {
            return "fixed";
        }

        return _fit.AtBound.Contains(name) ? "AT ITS BOUND" : "none";
    }

    private string Meaning(EtasParameter name) => name switch
    {
        EtasParameter.Mu => _isTemporal ? "background events per day" : "factor on the smoothed background",
        EtasParameter.A => "direct aftershocks of an event at the threshold",
        EtasParameter.C => "days before the decay starts",
        EtasParameter.Alpha => "growth of productivity with magnitude",
        EtasParameter.P => "decay in time",
        EtasParameter.D2 => "squared width of the aftershock zone, km²",
        EtasParameter.Q => "decay with distance",
        _ => "growth of the zone's area with magnitude",
    };

    private IEnumerable<string> FitWarnings()
    {
        if (!_fit.Converged)
        {
            yield return "the fit did not converge, so the values are not estimates. Try more events, or --fix a parameter";
        }

        if (_fit.Data.Targets.Count < Refit.LeastEvents && _fit.FreeParameters > 3)
        {
            yield return $"{_fit.Data.Targets.Count} events are too few for {_fit.FreeParameters} parameters to be trusted; "
                + $"aim for {Refit.LeastEvents} or more";
        }

        foreach (var name in _fit.AtBound)
        {
            yield return BoundWarning(name);
        }

        if (_fit.Converged && _fit.StandardErrors.Count == 0 && _fit.FreeParameters > _fit.AtBound.Count)
        {
            yield return "the data do not determine the parameters, so there are no standard errors";
        }

        // Alpha and gamma may truly be near zero, so an error larger than their value says nothing.
        var uncertain = _fit.StandardErrors
            .Where(x => x.Key is not (EtasParameter.Alpha or EtasParameter.Gamma) && x.Value > _fit.Parameters.Get(x.Key))
            .Select(x => x.Key.Symbol())
            .ToList();
        if (uncertain.Count > 0)
        {
            yield return $"the standard error is larger than the value itself for {string.Join(", ", uncertain)}";
        }

        if (_branchingRatio >= 1)
        {
            yield return "the branching ratio is 1 or more: over unlimited time and magnitude, this model's sequences never die out";
        }

        if (!_isTemporal && _fit.Data.Region.MapScaleError > 0.05)
        {
            yield return $"the region is so large that distances on its map are off by up to {_fit.Data.Region.MapScaleError:0%}; "
                + "fit it in parts";
        }
    }

    private string BoundWarning(EtasParameter name) =>
        $"{name.Symbol()} is at its bound, {_fit.Parameters.Get(name):G4}, so it is no estimate and has no standard error"
        + (name == EtasParameter.P && _fit.Parameters.P < 2 ? ". The data want p of 1 or less, where only A × (p − 1) has a meaning" : "");
}
