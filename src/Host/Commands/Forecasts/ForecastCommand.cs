using System.CommandLine;
using Aftershock.Alerting.Rules;
using Aftershock.Host.Api;
using Aftershock.Host.Exports;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Reports;
using Aftershock.Host.Settings;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Simulation;

namespace Aftershock.Host.Commands;

internal sealed class ForecastCommand : AftershockCommand
{
    private readonly SelectionCommandOptions _selection;
    private readonly Option<string> _at;
    private readonly Option<string> _horizon;
    private readonly Option<string> _model;
    private readonly BackgroundCommandOptions _background;
    private readonly Option<string> _sequence;
    private readonly Option<string> _rupture;
    private readonly Option<string> _circle;
    private readonly Option<string> _area;
    private readonly Option<string> _simulations;
    private readonly Option<string> _seed;
    private readonly ForecastExportCommandOptions _export;

    public ForecastCommand(Terminal terminal)
        : base("forecast", "Forecast from a catalogue, using nothing at or after --at.", terminal)
    {
        _selection = new SelectionCommandOptions(this, terminal);
        _at = this.AddOption("--at", "TIME", "When the forecast starts.", required: true);
        _horizon = this.AddOption("--horizon", "DURATION", "How far it looks, such as 12h or 1w. Default: 1d, and a table up to a year.");
        _model = this.AddOption("--model", "classic|operational", "Default: operational.");
        _background = new BackgroundCommandOptions(this, _selection.Layers);
        _sequence = this.AddOption("--sequence", "ID|largest", "Count only in the aftershock zone of this event.");
        _rupture = this.AddOption("--rupture", "W,S,E,N|FILE.geojson", "The outline of that event's rupture. Default: an estimate.");
        _circle = this.AddOption("--circle", "LON,LAT,KM", "Count only in this circle.");
        _area = this.AddOption("--area", "W,S,E,N|FILE.geojson", "Count only in this box or polygon.");
        _simulations = this.AddOption(
            "--simulations", "N", "Simulated catalogues for each window. Default: 10000, or fewer if they are large.");
        _seed = this.AddOption("--seed", "N", "For the simulations. Default: 0.");
        _export = new ForecastExportCommandOptions(this, terminal);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var rule = new AlertRule();
        var horizon = parsed.GetDuration(_horizon);
        var format = _export.Prepare(parsed, WantsJson(parsed));
        var polygon = parsed.Read(_area, null, text => Regions.Parse(text));
        if (format == ForecastFormat.Oaf && (polygon is not null || parsed.GetValue(_circle) is not null))
        {
            throw new InvalidInputException("--format oaf is for a sequence, so it takes neither --circle nor --area");
        }

        var options = new SimulationOptions { Seed = (int)(parsed.GetNumber(_seed, 0, int.MaxValue) ?? 0) };
        options = options with { Simulations = (int?)parsed.GetNumber(_simulations, 1, 1_000_000) ?? options.Simulations };
        var at = _selection.Reading.Time(parsed, _at)!.Value;
        var kind = parsed.Read(_model, ModelKind.Operational, ModelKinds.ParseForForecast);
        var sequence = parsed.GetValue(_sequence) ?? (format == ForecastFormat.Oaf ? "largest" : null);
        var rupture = parsed.Read(_rupture, null, text => Ellipse.FromArea(Regions.Parse(text)));
        if (rupture is not null && (sequence is null || kind != ModelKind.Operational))
        {
            throw new InvalidInputException("--rupture needs a --sequence, and the operational model");
        }

        var background = _background.Read(parsed, kind);
        var (forecaster, completeUntil) = _selection.Read(parsed, stop).CreateForecaster(at, kind, background, rule.RadiusKm, stop);
        var basis = forecaster.Forecast(at, horizon ?? rule.Horizon, completeUntil);
        if (rupture is not null)
        {
            var mainshock = ForecastArea.Sequence(basis, sequence!).Mainshock!;
            var outlined = mainshock with { GivenRupture = rupture.EnsureNear(mainshock.Epicentre) };
            forecaster.Apply([new CatalogChange(mainshock, outlined)], cancellation: stop);
            basis = forecaster.Forecast(at, basis.Horizon, completeUntil);
        }

        options = options with { HeardUntil = completeUntil };
        var area = ForecastAreaParser.Parse(basis, sequence, parsed.GetValue(_circle), polygon);
        area = format == ForecastFormat.Oaf ? area.WithoutZone() : area;
        var forecast = FullForecast.Of(basis, area, horizon is { } one ? [one] : FullForecast.UsualHorizons, options, stop);
        if (format is not null)
        {
            _export.Write(parsed, stream => ForecastExporter.Write(stream, format.Value, forecast, options, stop));
        }

        var peak = PeakView.From(basis, rule);
        var report = ForecastSummary.Create(forecast, rule, (peak.Place, peak.Probability));
        if (WantsJson(parsed))
        {
            Terminal.WriteJson(ToJson(forecast, peak));
        }
        else if (!_export.UsesStandardOutput(parsed))
        {
            Terminal.WriteSummary(report);
        }

        Terminal.WriteWarnings(report.Warnings);
        return Task.FromResult(0);
    }

    /// <summary>The parts have the same shapes as in the HTTP API.</summary>
    private static object ToJson(FullForecast forecast, PeakView peak)
    {
        var view = FullForecastView.From(forecast);
        var model = forecast.Basis.Model;
        return new
        {
            view.Region,
            at = view.IssuedAt,
            view.Windows[0].HorizonDays,
            model.Range.MinMagnitude,
            view.Windows[0].Magnitudes[0].Expected,
            view.Windows[0].Magnitudes,
            capped = view.Windows.Any(window => window.Capped > 0),
            view.Circle,
            view.Zone,
            view.Largest,
            view.Windows,
            peak,
            model = ModelView.From(model),
        };
    }
}
