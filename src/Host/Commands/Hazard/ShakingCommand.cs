using System.CommandLine;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Reports;
using Aftershock.Ingest.Formats;
using Aftershock.Models;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Hazard;

namespace Aftershock.Host.Commands;

internal sealed class ShakingCommand : AftershockCommand
{
    private readonly SelectionCommandOptions _selection;
    private readonly SiteCommandOptions _sites;
    private readonly OutputCommandOptions _output;
    private readonly Option<string[]> _at;

    public ShakingCommand(Terminal terminal)
        : base("shaking", "Forecast the chance of damaging shaking within a day, a week and a month.", terminal)
    {
        _selection = new SelectionCommandOptions(this, terminal);
        _at = this.AddListOption(
            "--at", "TIME", "When the forecast starts. Repeat for a series, from a model fitted before the first.", required: true);
        _sites = new SiteCommandOptions(this, ShakingKernel.DefaultVs30);
        _output = new OutputCommandOptions(this, terminal);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var timeParser = new TimeText(_selection.Reading.Options(parsed).TimeZone);
        var times = OptionExtensions.WithErrorPrefix(
            _at.Name, () => parsed.GetRequiredValue(_at).Select(timeParser.Parse).Order().ToList());
        _output.Prepare(parsed);
        var layers = _selection.Layers.Read(parsed, orFromDefaultFolder: true);
        var slab = _sites.ReadSlab(parsed);
        var vs30 = _sites.ReadVs30(parsed);
        var selection = _selection.Read(parsed, stop);
        var past = selection.Before(selection.ClampToEnd(times[0]));
        if (past.Reports.Count == 0)
        {
            throw new InvalidInputException($"the selection has no events before {times[0].ToIso()}");
        }

        var region = past.Region();
        var sites = _sites.ReadSites(parsed, region);
        var tectonics = layers.GetTectonics(slab, [region], past.AllEarthquakes);
        var background = new BackgroundChoice(BackgroundKind.Auto, layers.Covariates);
        var series = selection.ForecastShaking(times, region, new ShakingModel(new ShakingKernel(vs30), tectonics), background, stop);
        var analysis = new ShakingAnalysis(series, region, sites, vs30, tectonics) { AssumedUtc = timeParser.AssumedUtc };
        _output.Publish(parsed, analysis, WantsJson(parsed), stop);
        return Task.FromResult(0);
    }
}
