using System.CommandLine;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Evaluation;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Commands;

internal sealed class EvaluateCommand : AftershockCommand
{
    private readonly SelectionCommandOptions _selection;
    private readonly OutputCommandOptions _output;
    private readonly Option<string> _testFrom;
    private readonly Option<string> _model;
    private readonly Option<bool> _daily;

    public EvaluateCommand(Terminal terminal)
        : base("evaluate", "Fit models on earlier years and score them on later ones.", terminal)
    {
        _selection = new SelectionCommandOptions(this, terminal);
        _testFrom = this.Flag("--test-from", "TIME", "Models are fitted before this time, and scored from it to --to.", required: true);
        _model = this.Flag("--model", "poisson|classic|operational", "The model to score, beside the simpler ones. Default: operational.");
        _daily = this.Switch("--daily", "Also issue a forecast for each day and run the CSEP tests. --report and --out imply it.");
        _output = new OutputCommandOptions(this, terminal);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var testFrom = _selection.Reading.Time(parsed, _testFrom)!.Value;
        var last = parsed.Choice(_model, ModelKind.Operational);
        _output.Prepare(parsed);
        var selection = _selection.Read(parsed, stop);
        var period = selection.Period();
        if (testFrom <= period.From || testFrom >= period.To)
        {
            throw new InvalidInputException($"--test-from must lie between {period.From.ToIso()} and {period.To.ToIso()}");
        }

        // A region that follows from the events must not know the later ones.
        var training = selection.DataIn(selection.Before(testFrom).Region(), new TimeWindow(period.From, testFrom));
        var trial = new Trial(training, selection.TriggeringEvents, period.To, stop);
        var kinds = Enum.GetValues<ModelKind>().Where(kind => kind <= last).ToList();
        var scores = kinds.ConvertAll(trial.Score);
        var records = parsed.GetValue(_daily) || _output.IsWanted(parsed) ? kinds.ConvertAll(IssueDaily) : [];
        var analysis = new EvaluationAnalysis(training, trial.Period, scores, records);
        _output.Publish(parsed, analysis.Document(), WantsJson(parsed) ? analysis.Json() : null, stop);
        return Task.FromResult(0);

        DailyRecord IssueDaily(ModelKind kind)
        {
            Terminal.Error.WriteLine($"issuing {(int)trial.Period.Days:N0} daily forecasts with the {kind.Label()} model");
            return trial.IssueDaily(kind);
        }
    }
}
