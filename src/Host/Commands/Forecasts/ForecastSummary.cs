using Aftershock.Alerting.Rules;
using Aftershock.Host.Api;
using Aftershock.Models;
using Aftershock.Models.Simulation;

namespace Aftershock.Host.Commands;

/// <summary>A forecast as the forecast command shows it. The first window is the horizon that was asked for.</summary>
internal sealed class ForecastSummary(FullForecast forecast, AlertRule rule, Terminal terminal)
{
    public void Show(bool json)
    {
        var view = FullForecastView.Of(forecast);
        var model = forecast.Basis.Model;
        var peak = PeakView.Of(forecast.Basis, rule);
        if (json)
        {
            terminal.WriteJson(new
            {
                view.Region,
                at = view.IssuedAt,
                view.Windows[0].HorizonDays,
                model.Range.MinMagnitude,
                view.Windows[0].Magnitudes[0].Expected,
                view.Windows[0].Magnitudes,
                capped = view.Windows.Any(window => window.Capped > 0),
                view.Circle,
                view.Largest,
                view.Windows,
                peak,
                model = ModelView.Of(model),
            });
            return;
        }

        var within = view.Circle is { } x ? $", within {x.RadiusKm:0} km of {x.Longitude:0.##},{x.Latitude:0.##}" : "";
        terminal.Out.WriteLine($"Forecast for {view.Region}{within}{(forecast.Area.Polygon is null ? "" : ", within the area")}");
        terminal.Out.WriteLine($"Model: {model.Kind.Label()}, {model.Origin.Label()}, from {model.Events:N0} events");
        if (view.Largest is { } largest)
        {
            terminal.Out.WriteLine($"Largest so far: M{largest.Magnitude:0.0#} at {largest.Time.ToIso()}, {largest.Place}");
        }

        foreach (var window in view.Windows)
        {
            terminal.Out.WriteLine();
            terminal.Out.WriteLine(
                $"{view.IssuedAt.ToIso()} to {view.IssuedAt.AddDays(window.HorizonDays).ToIso()} ({window.HorizonDays:0.###} d)");
            terminal.WriteTable(
            [
                ["", "expected", "chance of one or more", "median", "95% range"],
                .. window.Magnitudes.Select(count => Row($"M{count.Magnitude:0.0#} and above", count)),
                .. window.AboveLargest is { } above ? [Row("as large as the largest", above)] : Array.Empty<string[]>(),
            ]);
        }

        terminal.Out.WriteLine();
        terminal.Out.WriteLine($"In the region, the highest chance of M{peak.Magnitude} or more within {peak.RadiusKm} km over "
            + $"{view.Windows[0].HorizonDays:0.###} d: {Percent(peak.Probability)}, {peak.Place}");
    }

    private static string Percent(double chance) => chance > 0.995 ? ">99%" : $"{(100 * chance).ToSignificant(2):0.######}%";

    private static string[] Row(string name, CountView x) =>
        [name, $"{x.Expected.ToSignificant(3):0.########}", Percent(x.Probability), $"{x.Median}", $"{x.Low} to {x.High}"];
}
