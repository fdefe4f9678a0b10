using Aftershock.Host.Reports;
using Aftershock.Ingest.Association;
using Aftershock.Models.Etas;
using Aftershock.Models.Etas.Analysis;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Commands;

/// <summary>An ETAS fit as the user sees it: estimates, checks, and every reason to doubt them.</summary>
internal sealed class EtasAnalysis
{
    private readonly EtasFit _fit;
    private readonly EtasFitOptions _options;
    private readonly IReadOnlyList<EtasParameter> _names;
    private readonly MagnitudeSummary _magnitudes;
    private readonly Residuals _residuals;
    private readonly double? _branchingRatio;

    public EtasAnalysis(EtasFit fit, EtasFitOptions options, CatalogSelection selection, bool isTemporal)
    {
        _fit = fit;
        _options = options;
        IsTemporal = isTemporal;
        _names = isTemporal ? TemporalEtas.Parameters : Enum.GetValues<EtasParameter>();
        _magnitudes = new MagnitudeSummary(selection, fit.Data.Region, fit.Data.Periods[0]);
        _residuals = Residuals.Of(fit);
        _branchingRatio = _magnitudes.Slope is { } slope ? fit.Parameters.BranchingRatio(slope.B) : null;
        Warnings = [.. FitWarnings(), .. _magnitudes.Warnings];
    }

    public bool IsTemporal { get; }

    public IReadOnlyList<string> Warnings { get; }

    private double BackgroundEvents => _fit.BackgroundProbabilities.Sum();

    public object Json() => new
    {
        model = IsTemporal ? "temporal" : "classic",
        events = _fit.Data.Targets.Count,
        sources = _fit.Data.Sources.Count,
        parameters = BySymbol(name => _fit.Parameters.Get(name)),
        standardErrors = BySymbol(name => _fit.StandardErrors.TryGetValue(name, out var error) ? error : null),
        _fit.LogLikelihood,
        _fit.Aic,
        _fit.Converged,
        atBound = _fit.AtBound.Select(name => name.Symbol()),
        @fixed = _options.Fixed.Keys.Select(name => name.Symbol()),
        warnings = Warnings,
        backgroundEvents = BackgroundEvents,
        branchingRatio = _branchingRatio < double.PositiveInfinity ? _branchingRatio : null,
        magnitudes = _magnitudes.Json,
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

    /// <summary><paramref name="maps"/> go among the details.</summary>
    public AnalysisReport Document(IEnumerable<ReportSection> maps, CancellationToken stop) => new(
        $"{(IsTemporal ? "Temporal" : "Space-time")} ETAS fit{(_fit.Converged ? "" : ": NOT CONVERGED")}",
        Warnings,
        Summary(),
        EtasDetails.Of(_fit, _residuals, _magnitudes, maps, stop).Append(DataFiles.Csv(
            "iterations",
            ["iteration", "logLikelihood", "aic", .. _names.Select(name => name.Symbol())],
            _fit.Iterations.Select(x =>
                (object?[])[x.Number, x.LogLikelihood, Aic(x), .. _names.Select(name => (object)x.Parameters.Get(name))]))));

    private static string[] Row(string name, UniformityTest test) =>
        [
            name,
            $"D = {test.Statistic:F3}, {(test.PValue < 0.001 ? "p < 0.001" : $"p = {test.PValue:F3}")}: "
                + (test.PValue < 0.05 ? "rejected" : "not rejected"),
        ];

    private Dictionary<string, double?> BySymbol(Func<EtasParameter, double?> value) => _names.ToDictionary(name => name.Symbol(), value);

    private double Aic(EtasIteration iteration) => (2 * _fit.FreeParameters) - (2 * iteration.LogLikelihood);

    private IEnumerable<ReportSection> Summary()
    {
        var data = _fit.Data;
        var count = _fit.Data.Targets.Count;
        yield return new Paragraph(ReportText.DescribeSelection(count, data.Range, data.Region, data.Periods[0])
            + (data.Sources.Count > count ? $" Another {data.Sources.Count - count:N0} trigger but are not fitted." : ""));
        yield return new Heading("Iterations");
        yield return Table.Of(
            ["", "log L", "AIC", .. _names.Select(name => name.Symbol())],
            _fit.Iterations.Select(x => (string[])
            [
                $"{x.Number}", $"{x.LogLikelihood:F2}", $"{Aic(x):F2}", .. _names.Select(name => $"{x.Parameters.Get(name):G5}"),
            ]));
        yield return new Heading(_fit.Converged ? "Estimates" : "Where the search stopped; these are not estimates");
        yield return Table.Of(["", "value", "standard error", "meaning"], _names.Select(name => new[]
        {
            name.Symbol(), $"{_fit.Parameters.Get(name):G5}", ErrorOf(name), Meaning(name),
        }));
        yield return new Heading("Checks");
        yield return new Table(
        [
            ["", "value"],
            ["log L, AIC", $"{_fit.LogLikelihood:F2}, {_fit.Aic:F2}"],
            ["background events", $"{BackgroundEvents:N1} ({BackgroundEvents / count:0%})"],
            ["branching ratio",
                _branchingRatio switch { null => "unknown without b", double.PositiveInfinity => "infinite", { } n => $"{n:F2}" }],
            Row("transformed times uniform", _residuals.Times),
            Row("their gaps exponential", _residuals.Intervals),
            ["pair sum", _fit.ErrorBound > 0 ? $"grouped; no intensity is off by more than {_fit.ErrorBound:0.0#%}" : "exact"],
        ]);
        yield return new Heading("Magnitudes");
        yield return _magnitudes.Table;
    }

    private string ErrorOf(EtasParameter name) => _fit.StandardErrors.TryGetValue(name, out var error) ? $"{error:G3}"
        : _options.Fixed.ContainsKey(name) ? "fixed"
        : _fit.AtBound.Contains(name) ? "AT ITS BOUND"
        : "none";

    private string Meaning(EtasParameter name) => name switch
    {
        EtasParameter.Mu => IsTemporal ? "background events per day" : "factor on the smoothed background",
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
        var loose = _fit.StandardErrors
            .Where(x => x.Key is not (EtasParameter.Alpha or EtasParameter.Gamma) && x.Value > _fit.Parameters.Get(x.Key));
        (bool Applies, string Text)[] doubts =
        [
            (!_fit.Converged, "the fit did not converge, so the values are not estimates. Try more events, or --fix a parameter"),
            (_fit.Data.Targets.Count < Refit.LeastEvents && _fit.FreeParameters > 3,
                $"{_fit.Data.Targets.Count} events are too few for {_fit.FreeParameters} parameters to be trusted; "
                    + $"aim for {Refit.LeastEvents} or more"),
            .. _fit.AtBound.Select(name => (true, BoundWarning(name))),
            (_fit.Converged && _fit.StandardErrors.Count == 0 && _fit.FreeParameters > _fit.AtBound.Count,
                "the data do not determine the parameters, so there are no standard errors"),
            (loose.Any(), $"the standard error is larger than the value itself for {string.Join(", ", loose.Select(x => x.Key.Symbol()))}"),
            (_branchingRatio >= 1,
                "the branching ratio is 1 or more: over unlimited time and magnitude, this model's sequences never die out"),
            (!IsTemporal && _fit.Data.Region.MapScaleError > 0.05,
                $"the region is so large that distances on its map are off by up to {_fit.Data.Region.MapScaleError:0%}; fit it in parts"),
        ];
        return doubts.Where(doubt => doubt.Applies).Select(doubt => doubt.Text);
    }

    private string BoundWarning(EtasParameter name) =>
        $"{name.Symbol()} is at its bound, {_fit.Parameters.Get(name):G4}, so it is no estimate and has no standard error"
        + (name == EtasParameter.P && _fit.Parameters.P < 2 ? ". The data want p of 1 or less, where only A × (p − 1) has a meaning" : "");
}
