using Aftershock.Models;
using Aftershock.Models.Evaluation;
using ScottPlot;

namespace Aftershock.Host.Reports;

/// <summary>Plots and tables of daily forecasts, the simplest model first.</summary>
internal static class EvaluationCharts
{
    private const double MinAlarmShare = 1e-6;

    public static IEnumerable<ReportSection> Create(List<DailyRecord> records)
    {
        Color[] colours = [Charts.Grey, Charts.Blue, Charts.Orange];
        const string CountsCaption = "Events so far: observed, and the sum of the daily forecasts.";
        yield return Charts.Draw("counts", CountsCaption, "days into the test", "events", plot =>
        {
            foreach (var record in records)
            {
                plot.Line(Cumulative(record, day => day.Expected), colours[(int)record.Model], record.Model.Label());
            }

            plot.Line(Cumulative(records[0], day => day.Observed), Charts.Ink, "observed");
            plot.ShowLegend(Alignment.UpperLeft);
        });
        var caption =
            "Molchan diagram: the events that alarms would miss, against the space and time that they would cover. Lower is better.";
        yield return Charts.Draw("molchan", caption, "share of space and time under alarm", "share of events missed", plot =>
        {
            foreach (var record in records)
            {
                var points = record.Molchan
                    .Where(x => x.AlarmShare >= MinAlarmShare)
                    .Select(x => (Math.Log10(x.AlarmShare), x.MissedShare));
                plot.Line(points, colours[(int)record.Model], record.Model.Label());
            }

            plot.Line(Enumerable.Range(-60, 61).Select(k => (k / 10.0, 1 - Math.Pow(10, k / 10.0))), Charts.Ink, "chance", dashed: true);
            plot.Axes.Bottom.ShowPowersOfTen();
            plot.ShowLegend(Alignment.LowerLeft);
        });
        yield return DataFiles.Csv(
            "daily-forecasts",
            ["model", "start", "expected", "low", "high", "observed"],
            records.SelectMany(x =>
                x.Days.Select(day => new object?[] { x.Model.Label(), day.Start, day.Expected, day.Low, day.High, day.Observed })));
    }

    private static IEnumerable<(double, double)> Cumulative(DailyRecord record, Func<DailyForecast, double> count)
    {
        var total = 0.0;
        yield return (0, 0);
        foreach (var (i, day) in record.Days.Index())
        {
            total += count(day);
            yield return (i + 1, total);
        }
    }
}
