using Aftershock.Ingest.Association;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Evaluation;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Reports;

/// <summary>The scores of models on events that they were not fitted on. The last model is the one that was asked about.</summary>
internal sealed class EvaluationAnalysis(EtasData training, TimeWindow test, List<Score> scores, List<DailyRecord> records) : IAnalysis
{
    private readonly Gain[] _gains = [.. scores.SelectMany((score, i) => scores.Take(i).Select(other => Gain.Of(score, other)))];
    private readonly Gain[] _pairedTests =
        [.. records.SelectMany((record, i) => records.Take(i).Select(record.PairedTest)).OfType<Gain>()];

    /// <summary>The share of the last model's background that follows the cluster model's trend.</summary>
    private double? TrendShare { get; init; }

    private string[] Warnings => [.. scores.Select(score => score.Note).OfType<string>()];

    /// <summary>Fits a model and each simpler one on the events before <paramref name="testFrom"/>, and scores them on the rest.</summary>
    /// <exception cref="InvalidInputException">The time is not inside the selection's period.</exception>
    public static EvaluationAnalysis Run(
        CatalogSelection selection, DateTimeOffset testFrom, ModelKind model, BackgroundChoice background, bool withDailyForecasts,
        Action<string> progress, CancellationToken cancellation)
    {
        var period = selection.Period();
        if (testFrom <= period.From || testFrom >= period.To)
        {
            throw new InvalidInputException($"--test-from must lie between {period.From.ToIso()} and {period.To.ToIso()}");
        }

        // If the region is derived from the events, the test events must have no part in it.
        var training = selection.DataIn(selection.Before(testFrom).Region(), new TimeWindow(period.From, testFrom));
        var experiment = new Trial(training, selection.TriggeringEvents, period.To, cancellation) { Background = background };
        var kinds = Enum.GetValues<ModelKind>().Where(kind => kind <= model).ToList();
        var scores = kinds.ConvertAll(experiment.Score);
        var records = new List<DailyRecord>();
        if (withDailyForecasts)
        {
            foreach (var kind in kinds)
            {
                progress($"issuing {(int)experiment.Period.Days:N0} daily forecasts with the {kind.Label()} model");
                records.Add(experiment.IssueDaily(kind));
            }
        }

        return new EvaluationAnalysis(training, experiment.Period, scores, records) { TrendShare = experiment.TrendShare(model) };
    }

    public object ToJson() => new
    {
        scores[^1].Model,
        scores[^1].Events,
        scores[^1].Expected,
        scores[^1].LogLikelihoodPerEvent,
        trainingEvents = training.Targets.Count,
        TrendShare,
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
        pairedTests = records.Count == 0 ? null : _pairedTests,
        Warnings,
    };

    public AnalysisReport ToReport() =>
        new("Forecast skill", Warnings, Summary().Concat(DailySummary()), records.Count == 0 ? [] : EvaluationCharts.Create(records));

    private static Table GainTable(Gain[] gains) => Table.Create(
        ["", "nats per event", "95% interval"],
        gains.Select(x => new[] { $"{x.Model.Label()} over {x.Over.Label()}", $"{x.NatsPerEvent:F3}", $"{x.Low:F3} to {x.High:F3}" }));

    private static string ShareWithinRange(IEnumerable<DailyForecast> days) =>
        days.Any() ? $"{days.Average(day => day.IsWithinRange ? 1.0 : 0):0.0%} of {days.Count():N0}" : "no such days";

    private static string Verdict(double quantile, double significance) =>
        $"{quantile:F3} {(quantile < significance ? "fails" : "passes")}";

    private IEnumerable<ReportSection> Summary()
    {
        yield return new Paragraph($"Fitted on {ReportText.DescribeSelection(training)}{ReportText.DescribeTrend(TrendShare)}");
        yield return new Paragraph($"Scored on the {scores[0].Events:N0} events from then to {test.To.UtcDateTime:yyyy-MM-dd HH:mm} UTC.");
        yield return new Heading("Scores; higher is better");
        yield return Table.Create(
            ["", "log-likelihood per event", "expected", "expected over observed"],
            scores.Select(x =>
                new[] { x.Model.Label(), $"{x.LogLikelihoodPerEvent:F3}", $"{x.Expected:N1}", $"{x.Expected / x.Events:F2}" }));
        if (_gains.Length > 0)
        {
            yield return new Heading("Gains, with intervals that allow for clustering");
            yield return GainTable(_gains);
        }
    }

    private IEnumerable<ReportSection> DailySummary()
    {
        if (records.Count == 0)
        {
            yield break;
        }

        yield return new Heading("Daily forecasts");
        yield return Table.Create(
            ["", .. records.Select(x => x.Model.Label())],
            [
                Row("expected in all", x => $"{x.Days.Sum(day => day.Expected):N0}"),
                Row("days within the 95% range", x => ShareWithinRange(x.Days)),
                Row("the same, in the week after an M6.5", x => ShareWithinRange(x.Days.Where(day => day.IsAfterLarge))),
                Row("number test, smaller tail", x => Verdict(Math.Min(x.NumberTest.AtLeast, x.NumberTest.AtMost), 0.025)),
                Row("spatial test", x => Verdict(x.SpatialQuantile, 0.05)),
                Row("magnitude test", x => Verdict(x.MagnitudeQuantile, 0.05)),
                Row("Molchan area skill", x => $"{x.AreaSkill:F3}"),
            ]);
        if (_pairedTests.Length > 0)
        {
            yield return new Heading("Paired t-tests of the daily maps");
            yield return GainTable(_pairedTests);
        }

        yield return new Heading($"Reliability of the {records[^1].Model.Label()} model: an event in a half-degree square in a day");
        yield return Table.Create(
            ["chance given", "forecasts", "mean chance", "came true"],
            records[^1].Reliability.Select(x => new[]
            {
                $"{x.From:0.#%} to {x.To:0.#%}", $"{x.Forecasts:N0}", $"{x.MeanChance:0.000%}", $"{x.ObservedShare:0.000%}",
            }));

        string[] Row(string name, Func<DailyRecord, string> value) => [name, .. records.Select(value)];
    }
}
