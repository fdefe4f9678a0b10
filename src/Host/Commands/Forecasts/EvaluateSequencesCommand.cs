using System.CommandLine;
using Aftershock.Host.Reports;
using Aftershock.Host.Settings;
using Aftershock.Ingest.Layers;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Evaluation;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Numerics;
using Aftershock.Models.Simulation;

namespace Aftershock.Host.Commands;

internal sealed class EvaluateSequencesCommand : AftershockCommand
{
    private readonly SelectionCommandOptions _selection;
    private readonly OutputCommandOptions _output;
    private readonly Option<string> _testFrom;
    private readonly Option<string> _mainshocks;
    private readonly Option<string> _mainshockMagnitude;
    private readonly Option<string> _mainshockMinDepth;
    private readonly Option<string> _mainshockMaxDepth;
    private readonly Option<string> _horizon;
    private readonly Option<string> _magnitude;
    private readonly Option<string> _model;
    private readonly Option<string> _simulations;

    public EvaluateSequencesCommand(Terminal terminal)
        : base("evaluate-sequences", "Score the forecasts after many mainshocks, beside those of a reference.", terminal)
    {
        _selection = new SelectionCommandOptions(this, terminal);
        _testFrom = this.AddOption("--test-from", "TIME", "The mainshocks from this time to --to are scored.", required: true);
        _mainshocks = this.AddOption(
            "--mainshocks", "FILE", "A table of mainshocks, circles and reference forecasts. Default: the catalogue's own mainshocks.");
        _mainshockMagnitude = this.AddOption("--mainshock-magnitude", "M", "The smallest mainshock. Default: 6.5, or all in the table.");
        _mainshockMinDepth = this.AddOption("--mainshock-min-depth", "KM", "Only deeper mainshocks.");
        _mainshockMaxDepth = this.AddOption("--mainshock-max-depth", "KM", "The deepest mainshock. Default: 300.");
        _horizon = this.AddOption("--horizon", "DURATION", "The forecasts' window. A table's other rows are left out. Default: 7d.");
        _magnitude = this.AddOption("--magnitude", "M", "The magnitude that is scored, which must be the reference's. Default: 5.");
        _model = this.AddOption("--model", "classic|operational", "Default: operational.");
        _simulations = this.AddOption("--simulations", "N", "Simulated catalogues for each forecast. Default: 10000.");
        _output = new OutputCommandOptions(this, terminal);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var kind = parsed.Read(_model, ModelKind.Operational, ModelKinds.ParseForForecast);
        var options = new SimulationOptions { MostEvents = 2_000_000 };
        options = options with { Simulations = (int?)parsed.GetNumber(_simulations, 100, 1_000_000) ?? options.Simulations };
        var listed = parsed.Read(_mainshocks, null, MainshockFile.Read);
        _output.Prepare(parsed);
        var selection = _selection.Read(parsed, stop);
        var magnitude = parsed.GetNumber(_magnitude, selection.Range.MinMagnitude, 9) ?? Math.Max(5, selection.Range.MinMagnitude);
        var period = selection.Period();
        List<Earthquake> catalog = [.. selection.AllEarthquakes.Where(quake => quake.Time >= period.From)];
        var sequences = SelectQuestions(parsed, listed, catalog, period)
            .Where(question => selection.GivenRegion?.Contains(question.Mainshock.Epicentre) != false)
            .GroupBy(question => question.Mainshock)
            .ToList();
        if (sequences.Count == 0)
        {
            throw new InvalidInputException("no mainshock fits --test-from, --to, --horizon, the region and the limits on mainshocks");
        }

        Terminal.Error.WriteLine($"mainshocks to fit and forecast for: {sequences.Count}");
        var workers = new DeterministicParallel(Environment.ProcessorCount, stop);
        var outcomes = workers.Map<List<SequenceOutcome>>(sequences.Count, 1, () => i =>
        {
            var trial = new SequenceTrial([.. sequences[i]], catalog, selection.GivenRegion);
            return trial.Run(trial.Fit(selection.Range, kind, stop), magnitude, options, stop);
        });
        _output.Publish(parsed, new SequenceBenchmarkAnalysis([.. outcomes.SelectMany(x => x)]), WantsJson(parsed), stop);
        return Task.FromResult(0);
    }

    /// <summary>A window that runs past the catalogue's end is left out, because its count is not known.</summary>
    private IEnumerable<SequenceQuestion> SelectQuestions(
        ParseResult parsed, List<SequenceQuestion>? listed, List<Earthquake> catalog, TimeWindow period)
    {
        var testFrom = _selection.Reading.Time(parsed, _testFrom)!.Value;
        var windowDays = parsed.GetDuration(_horizon)?.TotalDays ?? 7;
        var minMagnitude = parsed.GetNumber(_mainshockMagnitude, -5, 10) ?? (listed is null ? 6.5 : -5);
        var minDepthKm = parsed.GetNumber(_mainshockMinDepth, -10, 1000);
        var maxDepthKm = parsed.GetNumber(_mainshockMaxDepth, -10, 1000) ?? 300;
        var questions = listed is null
            ? Mainshocks.Select(catalog, minMagnitude).SelectMany(quake => SequenceQuestions.For(quake, windowDays)).Where(IsInTest)
            : SequenceQuestions.Match(listed.Where(IsInTest), catalog);
        return questions
            .Where(x => x.Mainshock.Magnitude >= minMagnitude - 1e-6)
            .Where(x => !(x.Mainshock.DepthKm > maxDepthKm) && (minDepthKm is null || x.Mainshock.DepthKm > minDepthKm));

        bool IsInTest(SequenceQuestion x) => catalog.Count > 0
            && Math.Abs(x.WindowDays - windowDays) < 1e-3
            && x.Mainshock.Time >= testFrom
            && x.Mainshock.Time > catalog[0].Time
            && x.Mainshock.Time < period.To
            && x.Window.To <= catalog[^1].Time;
    }
}
