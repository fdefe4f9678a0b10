using System.CommandLine;
using Aftershock.Host.Common;
using Aftershock.Host.Reports;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Clusters;

namespace Aftershock.Host.Commands;

/// <summary>Exits with 1 if the trend did not converge.</summary>
internal sealed class FitClusterCommand : AftershockCommand
{
    private readonly SelectionCommandOptions _selection;
    private readonly OutputCommandOptions _output;
    private readonly Option<string> _trend;
    private readonly Option<string> _kernel;
    private readonly Option<string> _maxDistance;
    private readonly Option<string> _knots;
    private readonly Option<string[]> _knotsAt;
    private readonly Option<string[]> _smoothing;
    private readonly Option<bool> _tensor;
    private readonly Option<string> _simulations;
    private readonly Option<string> _testTo;

    public FitClusterCommand(Terminal terminal)
        : base("cluster", "Fit a cluster process whose trend follows the distance to faults and trenches.", terminal)
    {
        _selection = new SelectionCommandOptions(this, terminal);
        _trend = this.AddOption("--trend", "log-linear|log-additive", "Straight lines or splines in the distances. Default: log-linear.");
        _kernel = this.AddOption("--kernel", "cauchy|thomas|matern", "The shape of a cluster. Default: cauchy.");
        _maxDistance = this.AddOption("--max-distance", "KM", "Pairs count within this distance. Default: 200, or less in a small region.");
        _knots = this.AddOption("--knots", "N", "Knots in each spline. Default: chosen by AIC.");
        _knotsAt = this.AddListOption("--knots-at", "NAME=KM,KM,...", "The knots themselves, as in fault=0,290,1100.");
        _smoothing = this.AddListOption(
            "--smoothing", "NAME=GAMMA", "A spline's penalty, for distances in 100 km; 0 is none. Default: by GCV.");
        _tensor = this.AddSwitch("--tensor", "Add the interaction of the first two distances, as a tensor product.");
        _simulations = this.AddOption(
            "--simulations", "N", "Simulations for the K-function's envelope. Default: 199, with --report or --out.");
        _testTo = this.AddOption("--test-to", "TIME", "Score the trend on the events from --to up to this time.");
        _output = new OutputCommandOptions(this, terminal);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var options = FitOptions(parsed);
        var simulations = (int?)parsed.GetNumber(_simulations, 39, 9999);
        var testTo = _selection.Reading.Time(parsed, _testTo);
        _output.Prepare(parsed);
        var layers = _selection.Layers.Read(parsed, orFromDefaultFolder: true);
        var selection = _selection.Read(parsed, stop);
        var data = selection.DataIn(selection.Region(), selection.Period());
        var testEvents = testTo is { } end ? selection.DataIn(data.Region, new TimeWindow(data.Periods[0].To, end)).Targets : null;
        if (testEvents is [])
        {
            throw new InvalidInputException("--test-to: the selection has no events between --to and that time");
        }

        var fit = ClusterFitter.Fit(data.Region, data.Targets.Select(quake => quake.Epicentre), layers.Covariates, options, stop);
        var analysis = new ClusterAnalysis(fit, data, layers, testEvents, simulations);
        _output.Publish(parsed, analysis, WantsJson(parsed), stop);
        return Task.FromResult(fit.Converged ? 0 : 1);
    }

    private ClusterFitOptions FitOptions(ParseResult parsed) => new()
    {
        Trend = parsed.GetEnum(_trend, TrendKind.LogLinear),
        Kernel = parsed.GetEnum(_kernel, ClusterKernel.Cauchy),
        MaxDistanceKm = parsed.GetNumber(_maxDistance, 0.01, 20_000),
        Knots = (int?)parsed.GetNumber(_knots, 3, 30),
        KnotsKm = parsed.GetPairs<IReadOnlyList<double>>(
            _knotsAt, list => [.. list.Split(',').Select(km => BoundedNumber.Parse(km, 0, 20_000))]),
        Smoothing = parsed.GetPairs(_smoothing, value => BoundedNumber.Parse(value, 0, 1e9)),
        Tensor = parsed.GetValue(_tensor),
    };
}
