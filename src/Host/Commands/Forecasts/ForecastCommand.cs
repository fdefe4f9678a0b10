using System.CommandLine;
using System.Text.Json;
using Aftershock.Alerting.Rules;
using Aftershock.Host.Exports;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Settings;
using Aftershock.Models;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Simulation;

namespace Aftershock.Host.Commands;

internal sealed class ForecastCommand : AftershockCommand
{
    private readonly SelectionCommandOptions _selection;
    private readonly Option<string> _at;
    private readonly Option<string> _horizon;
    private readonly Option<string> _model;
    private readonly Option<string> _sequence;
    private readonly Option<string> _circle;
    private readonly Option<string> _area;
    private readonly Option<string> _simulations;
    private readonly Option<string> _seed;
    private readonly ExportCommandOptions _export;

    public ForecastCommand(Terminal terminal)
        : base("forecast", "Forecast from a catalogue, using nothing at or after --at.", terminal)
    {
        _selection = new SelectionCommandOptions(this, terminal);
        _at = this.Flag("--at", "TIME", "When the forecast starts.", required: true);
        _horizon = this.Flag("--horizon", "DURATION", "How far it looks, such as 12h or 1w. Default: 1d, and a table up to a year.");
        _model = this.Flag("--model", "classic|operational", "Default: operational.");
        _sequence = this.Flag("--sequence", "ID|largest", "Count only in the aftershock zone of this event.");
        _circle = this.Flag("--circle", "LON,LAT,KM", "Count only in this circle.");
        _area = this.Flag("--area", "W,S,E,N|FILE.geojson", "Count only in this box or polygon.");
        _simulations = this.Flag("--simulations", "N", "Continuations for each window. Default: 10000, or fewer if they are large.");
        _seed = this.Flag("--seed", "N", "For the simulations. Default: 0.");
        _export = new ExportCommandOptions(this, terminal);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var rule = new AlertRule();
        var horizon = parsed.Duration(_horizon);
        var format = _export.Prepare(parsed, WantsJson(parsed));
        var polygon = parsed.Read(_area, null, text => Regions.Parse(text));
        if (format == ExportFormat.Oaf && (polygon is not null || parsed.GetValue(_circle) is not null))
        {
            throw new InvalidInputException("--format oaf is for a sequence, so it takes neither --circle nor --area");
        }

        var options = new SimulationOptions { Seed = (int)(parsed.Number(_seed, 0, int.MaxValue) ?? 0) };
        options = options with { Simulations = (int?)parsed.Number(_simulations, 1, 1_000_000) ?? options.Simulations };
        var at = _selection.Reading.Time(parsed, _at)!.Value;
        var kind = parsed.Read(_model, ModelKind.Operational, ModelKinds.ParseForForecast);
        var (basis, completeUntil) = _selection.Read(parsed, stop).ForecastAt(at, horizon ?? rule.Horizon, kind, rule.RadiusKm, stop);
        options = options with { HeardUntil = completeUntil };

        var sequence = parsed.GetValue(_sequence) ?? (format == ExportFormat.Oaf ? "largest" : null);
        var area = ForecastAreaParser.Read(basis, sequence, parsed.GetValue(_circle), polygon);
        var forecast = FullForecast.Of(basis, area, horizon is { } one ? [one] : FullForecast.UsualHorizons, options, stop);
        if (format is not null)
        {
            _export.Write(parsed, stream => Export(stream, format.Value, forecast, options, stop));
        }

        if (!_export.TakesOutput(parsed))
        {
            new ForecastSummary(forecast, rule, Terminal).Show(WantsJson(parsed));
        }

        foreach (var window in forecast.Windows.Where(window => window.Capped > 0))
        {
            Terminal.Warn($"over {window.Horizon.TotalDays:0.##} days, {window.Capped} of {window.Simulations} simulations ran away "
                + "and were cut short, so the counts are lower bounds");
        }

        return Task.FromResult(0);
    }

    private static void Export(Stream stream, ExportFormat format, FullForecast forecast, SimulationOptions options, CancellationToken stop)
    {
        var basis = forecast.Basis;
        var area = forecast.Area;
        var expected = forecast.Windows[0].Counts[0].Expected;
        switch (format)
        {
            case ExportFormat.Geojson:
                new GridExports(basis, area, expected).WriteGeoJson(stream, Continuations.Of(basis, [basis.Horizon], options, stop)[0]);
                break;
            case ExportFormat.CsepGrid:
                new GridExports(basis, area, expected).WriteCsep(stream);
                break;
            case ExportFormat.CsepCatalogs:
                CsepCatalogs.Write(stream, basis, Continuations.Of(basis, [basis.Horizon], options, stop)[0], area);
                break;
            default:
                var usual = forecast.Windows.Count > 1 ? forecast : FullForecast.Of(basis, area, FullForecast.UsualHorizons, options, stop);
                JsonSerializer.Serialize(stream, UsgsForecast.Of(usual), JsonConventions.Options);
                break;
        }
    }
}
