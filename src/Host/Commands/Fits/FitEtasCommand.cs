using System.CommandLine;
using Aftershock.Host.Reports;
using Aftershock.Host.Settings;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Numerics;
using Aftershock.Models.Operational;
using Aftershock.Models.Operational.Fitting;

namespace Aftershock.Host.Commands;

/// <summary>Fits the space-time or the temporal model. Exits with 1 if the fit did not converge.</summary>
internal sealed class FitEtasCommand : AftershockCommand
{
    private readonly SelectionCommandOptions _selection;
    private readonly EtasCommandOptions _etas;
    private readonly OutputCommandOptions _output;

    // The temporal model has none of these options.
    private readonly Option<string>? _at;
    private readonly Option<string>? _model;
    private readonly BackgroundCommandOptions? _background;

    private FitEtasCommand(string name, string description, Terminal terminal, bool isSpaceTime)
        : base(name, description, terminal)
    {
        _selection = new SelectionCommandOptions(this, terminal);
        _etas = new EtasCommandOptions(this, terminal);
        _output = new OutputCommandOptions(this, terminal);
        if (isSpaceTime)
        {
            _at = this.AddOption("--at", "TIME", "The time of the intensity map. Default: the end of the period.");
            _model = this.AddOption("--model", "classic|operational", "The model to fit. Default: classic.");
            _background = new BackgroundCommandOptions(this, _selection.Layers);
        }
    }

    public static Command SpaceTime(Terminal terminal) =>
        new FitEtasCommand("etas", "Fit the space-time ETAS model.", terminal, isSpaceTime: true);

    public static Command Temporal(Terminal terminal) =>
        new FitEtasCommand("temporal", "Fit the temporal ETAS model.", terminal, isSpaceTime: false);

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var options = _etas.ReadFitOptions(parsed);
        var at = _at is null ? null : _selection.Reading.Time(parsed, _at);
        var kind = _model is null ? ModelKind.Classic : parsed.Read(_model, ModelKind.Classic, ModelKinds.ParseForForecast);
        var background = _background?.Read(parsed, kind) ?? BackgroundChoice.Kernels;
        _output.Prepare(parsed);
        var selection = _selection.Read(parsed, stop);
        var data = _etas.SelectData(parsed, selection);
        var isTemporal = _at is null;
        var fit = isTemporal ? TemporalEtas.Fit(data, options, stop) : EtasFitter.Fit(data, options, stop);
        var workers = new DeterministicParallel(options.Threads, stop);
        var trend = background.FitTrend(fit, kind, workers);
        if (kind == ModelKind.Operational)
        {
            var secondStage = new OperationalFit(fit, selection.TriggeringEvents, WorldPriors.Shipped, workers, trend);
            var operational = new OperationalAnalysis(fit, secondStage);
            _output.Publish(parsed, operational, WantsJson(parsed), stop);
            return Task.FromResult(operational.Converged ? 0 : 1);
        }

        if (trend is not null)
        {
            fit = EtasFitter.Fit(data, options with { Trend = trend }, stop);
        }

        DateTimeOffset? mapTime = isTemporal ? null : at ?? data.Periods[^1].To;
        _output.Publish(parsed, new EtasAnalysis(fit, options, selection, mapTime, stop), WantsJson(parsed), stop);
        return Task.FromResult(fit.Converged ? 0 : 1);
    }
}
