using System.CommandLine;
using Aftershock.Alerting.Rules;
using Aftershock.Host.Api;
using Aftershock.Models;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Commands;

internal sealed class ForecastCommand : AftershockCommand
{
    private readonly SelectionFlags _selection;
    private readonly Option<string> _at;
    private readonly Option<string> _horizon;

    public ForecastCommand(Terminal terminal)
        : base("forecast", "Forecast from a catalogue, using nothing at or after --at.", terminal)
    {
        _selection = new SelectionFlags(this, terminal);
        _at = this.Flag("--at", "TIME", "When the forecast starts.", required: true);
        _horizon = this.Flag("--horizon", "DURATION", "How far it looks, such as 12h, 1d or 1w. Default: 1d.");
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var at = _selection.Reading.Time(parsed, _at)!.Value;
        var rule = new AlertRule();
        var horizon = parsed.Duration(_horizon) ?? rule.Horizon;
        var selection = _selection.Read(parsed, stop);
        var end = selection.To < at ? selection.To.Value : at;
        var past = selection.Before(end);
        if (past.Reports.Count == 0 || past.From >= end)
        {
            throw new InvalidInputException($"the selection has no events before {end.ToIso()} to forecast from");
        }

        var region = past.Region();
        var forecaster = new RegionForecaster(new RegionGrid(region, rule.RadiusKm), past.ModelBefore(end, region, stop));
        forecaster.CatchUp([.. past.Earthquakes.Where(quake => !(quake.Time < past.From))], Environment.ProcessorCount, stop);
        Show(forecaster.Forecast(at, horizon), rule, WantsJson(parsed));
        return Task.FromResult(0);
    }

    private static string Percent(double chance) => chance > 0.995 ? ">99%" : $"{(100 * chance).ToSignificant(2):0.######}%";

    private void Show(RegionForecast forecast, AlertRule rule, bool json)
    {
        var (region, model, magnitudes, peak) = (forecast.Grid.Region.Name, forecast.Model, MagnitudeView.Of(forecast), PeakView.Of(forecast, rule));
        if (json)
        {
            Terminal.WriteJson(new
            {
                region,
                at = forecast.Time,
                horizonDays = forecast.Horizon.TotalDays,
                model.Range.MinMagnitude,
                forecast.Expected,
                magnitudes,
                peak,
                model = ModelView.Of(model),
            });
            return;
        }

        Terminal.Out.WriteLine($"Forecast for {region}, {forecast.Time.ToIso()} to {(forecast.Time + forecast.Horizon).ToIso()}");
        Terminal.Out.WriteLine($"Model: {model.Origin.Label()}, from {model.Events:N0} events, b = {model.Magnitudes.B:F2}");
        Terminal.Out.WriteLine();
        Terminal.WriteTable(magnitudes
            .Select(x => new[] { $"M{x.Magnitude:0.0#} and above", $"{x.Expected.ToSignificant(3):0.########}", Percent(x.Probability) })
            .Prepend(["", "expected", "chance of one or more"]));
        Terminal.Out.WriteLine();
        Terminal.Out.WriteLine($"Highest chance of M{peak.Magnitude} or more within {peak.RadiusKm} km: {Percent(peak.Probability)}, {peak.Place}");
    }
}
