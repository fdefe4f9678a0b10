using Aftershock.Host.Reports;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Evaluation;

namespace Aftershock.Host.Commands;

/// <summary>An evaluation as the user sees it. The last model is the one that was asked about.</summary>
internal sealed class EvaluationAnalysis(EtasData training, TimeWindow test, List<Score> scores, List<DailyRecord> records)
{
    private readonly Gain[] _gains = [.. scores.SelectMany((score, i) => scores.Take(i).Select(other => Gain.Of(score, other)))];
    private readonly Gain[] _paired = [.. records.SelectMany((record, i) => records.Take(i).Select(record.PairedTest)).OfType<Gain>()];

    private string[] Warnings => [.. scores.Select(score => score.Note).OfType<string>()];

    public object Json() => new
    {
        scores[^1].Model,
        scores[^1].Events,
        scores[^1].Expected,
        scores[^1].LogLikelihoodPerEvent,
        trainingEvents = training.Targets.Count,
        models = scores,
        gains = _gains,
        daily = records.Count == 0 ? null : records.Select(x => new
        {
            x.Model,
            days = x.Days.Count,
            expected = x.Days.Sum(day => day.Expected),
            daysWithinRange = x.Days.Count(day => day.IsWithinRange),
            daysAfterLarge = x.Days.Count(day => day.IsAfterLarge),
            daysAfterLargeWithinRange = x.Days.Count(day => day.IsAfterLarge && day.IsWithinRange),
            x.NumberTest,
            x.SpatialQuantile,
            x.MagnitudeQuantile,
            x.AreaSkill,
            x.Reliability,
        }),
        pairedTests = records.Count == 0 ? null : _paired,
        Warnings,
    };

    public AnalysisReport Document() => new("Forecast skill", Warnings, Summary(), records.Count == 0 ? [] : EvaluationCharts.Of(records));

    private static Table GainTable(Gain[] gains) => Table.Of(
        ["", "nats per event", "95% interval"],
        gains.Select(x => new[] { $"{x.Model.Label()} over {x.Over.Label()}", $"{x.NatsPerEvent:F3}", $"{x.Low:F3} to {x.High:F3}" }));

    private static string Held(IEnumerable<DailyForecast> days) =>
        days.Any() ? $"{days.Average(day => day.IsWithinRange ? 1.0 : 0):0.0%} of {days.Count():N0}" : "no such days";

    private static string Verdict(double quantile, double least) => $"{quantile:F3} {(quantile < least ? "fails" : "passes")}";

    private IEnumerable<ReportSection> Summary()
    {
        yield return new Paragraph(
            $"Fitted on {ReportText.DescribeSelection(training.Targets.Count, training.Range, training.Region, training.Periods[0])}");
        yield return new Paragraph($"Scored on the {scores[0].Events:N0} events from then to {test.To.UtcDateTime:yyyy-MM-dd HH:mm} UTC.");
        yield return new Heading("Scores; higher is better");
        yield return Table.Of(
            ["", "log-likelihood per event", "expected", "expected over observed"],
            scores.Select(x =>
                new[] { x.Model.Label(), $"{x.LogLikelihoodPerEvent:F3}", $"{x.Expected:N1}", $"{x.Expected / x.Events:F2}" }));
        if (_gains.Length > 0)
        {
            yield return new Heading("Gains, with intervals that allow for clustering");
            yield return GainTable(_gains);
        }

        foreach (var block in records.Count > 0 ? Daily() : [])
        {
            yield return block;
        }
    }

    private IEnumerable<ReportSection> Daily()
    {
        yield return new Heading("Daily forecasts");
        yield return Table.Of(
            ["", .. records.Select(x => x.Model.Label())],
            [
                Row("expected in all", x => $"{x.Days.Sum(day => day.Expected):N0}"),
                Row("days within the 95% range", x => Held(x.Days)),
                Row("the same, in the week after an M6.5", x => Held(x.Days.Where(day => day.IsAfterLarge))),
                Row("number test, smaller tail", x => Verdict(Math.Min(x.NumberTest.AtLeast, x.NumberTest.AtMost), 0.025)),
                Row("spatial test", x => Verdict(x.SpatialQuantile, 0.05)),
                Row("magnitude test", x => Verdict(x.MagnitudeQuantile, 0.05)),
                Row("Molchan area skill", x => $"{x.AreaSkill:F3}"),
            ]);
        if (_paired.Length > 0)
        {
            yield return new Heading("Paired t-tests of the daily maps");
            yield return GainTable(_paired);
        }

        yield return new Heading($"Reliability of the {records[^1].Model.Label()} model: an event in a half-degree square in a day");
        yield return Table.Of(
            ["chance given", "forecasts", "mean chance", "came true"],
            records[^1].Reliability.Select(x => new[]
            {
                $"{x.From:0.#%} to {x.To:0.#%}", $"{x.Forecasts:N0}", $"{x.MeanChance:0.000%}", $"{x.ObservedShare:0.000%}",
            }));

        string[] Row(string name, Func<DailyRecord, string> value) => [name, .. records.Select(value)];
    }
}
