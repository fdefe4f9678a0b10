using System.CommandLine;
using Aftershock.Host.Reports;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Commands;

internal sealed class EvaluateCommand : AftershockCommand
{
    private readonly SelectionCommandOptions _selection;
    private readonly OutputCommandOptions _output;
    private readonly Option<string> _testFrom;
    private readonly Option<string> _model;
    private readonly BackgroundCommandOptions _background;
    private readonly Option<bool> _daily;

    public EvaluateCommand(Terminal terminal)
        : base("evaluate", "Fit models on earlier years and score them on later ones.", terminal)
    {
        _selection = new SelectionCommandOptions(this, terminal);
        _testFrom = this.AddOption(
            "--test-from", "TIME", "Models are fitted before this time, and scored from it to --to.", required: true);
        _model = this.AddOption(
            "--model", "poisson|classic|operational", "The model to score, beside the simpler ones. Default: operational.");
        _background = new BackgroundCommandOptions(this, _selection.Layers);
        _daily = this.AddSwitch("--daily", "Also issue a forecast for each day and run the CSEP tests. --report and --out imply it.");
        _output = new OutputCommandOptions(this, terminal);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var testFrom = _selection.Reading.Time(parsed, _testFrom)!.Value;
        var model = parsed.GetEnum(_model, ModelKind.Operational);
        var background = _background.Read(parsed, model);
        _output.Prepare(parsed);
        var selection = _selection.Read(parsed, stop);
        var withDailyForecasts = parsed.GetValue(_daily) || _output.IsWanted(parsed);
        var analysis = EvaluationAnalysis.Run(selection, testFrom, model, background, withDailyForecasts, Terminal.Error.WriteLine, stop);
        _output.Publish(parsed, analysis, WantsJson(parsed), stop);
        return Task.FromResult(0);
    }
}
