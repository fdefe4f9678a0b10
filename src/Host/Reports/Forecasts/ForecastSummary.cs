using Aftershock.Alerting.Rules;
using Aftershock.Host.Common;
using Aftershock.Models;
using Aftershock.Models.Simulation;

namespace Aftershock.Host.Reports;

/// <summary>A simulated forecast as text and tables. Its first window is the horizon that was asked for.</summary>
internal static class ForecastSummary
{
    /// <summary><paramref name="peak"/> is where the probability that <paramref name="rule"/> looks at is highest.</summary>
    public static AnalysisReport Create(FullForecast forecast, AlertRule rule, (string Place, double Probability) peak)
    {
        var title = $"Forecast for {forecast.Area.Region.Name}";
        if (forecast.Area.Zone is { } zone)
        {
            title += $", in a zone of {2 * zone.SemiMajorKm:0} by {2 * zone.SemiMinorKm:0} km "
                + $"that strikes {Math.Round(zone.StrikeDegrees) % 180}° through {zone.Centre.Longitude:0.##},{zone.Centre.Latitude:0.##}";
        }
        else if (forecast.Area.Circle is var (centre, radiusKm))
        {
            title += $", within {Math.Round(radiusKm, 1):0} km of {centre.Longitude:0.##},{centre.Latitude:0.##}";
        }
        else if (forecast.Area.Polygon is not null)
        {
            title += ", within the area";
        }

        var warnings = forecast.Windows.Where(window => window.Capped > 0).Select(window =>
            $"over {window.Horizon.TotalDays:0.##} days, {window.Capped} of {window.Simulations} simulations ran away "
            + "and were cut short, so the counts are lower bounds");
        return new AnalysisReport(title, [.. warnings], Summary(forecast, rule, peak), []);
    }

    private static IEnumerable<ReportSection> Summary(FullForecast forecast, AlertRule rule, (string Place, double Probability) peak)
    {
        var model = forecast.Basis.Model;
        yield return new Paragraph($"Model: {model.Kind.Label()}, {model.Origin.Label()}, from {model.Events:N0} events");
        if (forecast.Largest is { } largest)
        {
            var place = EmbeddedResources.Gazetteer.Describe(largest.Epicentre);
            yield return new Paragraph($"Largest so far: M{largest.Magnitude:0.0#} at {largest.Time.ToIso()}, {place}");
        }

        var start = forecast.Basis.Time;
        foreach (var window in forecast.Windows)
        {
            var days = window.Horizon.TotalDays;
            yield return new Heading($"{start.ToIso()} to {start.AddDays(days).ToIso()} ({days:0.###} d)");
            yield return CountTable(forecast, window);
        }

        yield return new Heading($"In the region, the highest chance of M{rule.Magnitude} or more within {rule.RadiusKm} km over "
            + $"{forecast.Windows[0].Horizon.TotalDays:0.###} d: {FormatPercent(peak.Probability)}, {peak.Place}");
    }

    private static Table CountTable(FullForecast forecast, WindowForecast window)
    {
        var rows = forecast.ByMagnitude(window).Select(count => CountRow($"M{count.Magnitude:0.0#} and above", count)).ToList();
        if (forecast.AboveLargest(window) is { } above)
        {
            rows.Add(CountRow("as large as the largest", above));
        }

        return Table.Create(["", "expected", "chance of one or more", "median", "95% range"], rows);
    }

    /// <summary>The figures are first rounded as in the JSON, so that the table never disagrees with it.</summary>
    private static string[] CountRow(string name, CountForecast count) =>
    [
        name,
        $"{count.Expected.ToSignificant(6).ToSignificant(3):0.########}",
        FormatPercent(count.Probability.ToSignificant(4)),
        $"{count.Median}",
        $"{count.Low} to {count.High}",
    ];

    private static string FormatPercent(double probability) =>
        probability >= 0.995 ? ">99%" : $"{(100 * probability).ToSignificant(2):0.######}%";
}
