using System.Globalization;
using Aftershock.Models;
using Aftershock.Models.Evaluation;

namespace Aftershock.Host.Reports;

/// <summary>The scores of the model's sequence forecasts, beside those of a reference.</summary>
internal sealed class SequenceBenchmarkAnalysis(IReadOnlyList<SequenceOutcome> outcomes) : IAnalysis
{
    private static readonly double[] ProbabilityEdges = [0, 0.01, 0.03, 0.1, 0.3, 0.6, 1];

    private readonly List<LagScore> _lags =
        [.. outcomes.GroupBy(x => x.Question.LagDays).OrderBy(lag => lag.Key).Select(lag => LagScore.From([.. lag]))];

    public object ToJson() => new
    {
        mainshocks = outcomes.DistinctBy(x => x.Question.Mainshock).Count(),
        outcomes[0].Scored.Magnitude,
        outcomes[0].Question.WindowDays,
        warnings = Warnings(),
        lags = _lags,
        reliability = new { m6 = Reliability(x => x.Strong), larger = Reliability(x => x.Larger) },
        forecasts = outcomes.Select(x => new
        {
            x.Question.Mainshock.Id,
            x.Question.Mainshock.Time,
            x.Question.Mainshock.Magnitude,
            x.Question.Mainshock.DepthKm,
            x.Question.LagDays,
            x.Question.RadiusKm,
            x.Scored,
            x.AtThreshold,
            m6 = x.Strong,
            x.Larger,
            x.Spatial,
        }),
    };

    public AnalysisReport ToReport()
    {
        var first = outcomes[0];
        var mainshocks = outcomes.DistinctBy(x => x.Question.Mainshock).Count();
        ReportSection[] summary =
        [
            new Heading($"M{first.Scored.Magnitude:0.0#} and above in {first.Question.WindowDays:0.##} d. Mainshocks: {mainshocks}"),
            CountTable(_lags.SelectMany(lag => new[] { ($"{Lag(lag)}, model", lag.Model), ($"{Lag(lag)}, reference", lag.Reference) })),
            .. IntervalTable("The model's quantile loss is below the reference's by", lag => lag.LossReduction, "0%"),
            new Heading($"M{first.AtThreshold.Magnitude:0.0#} and above, after M7 and above"),
            CountTable(_lags.Select(lag => (Lag(lag), lag.AfterLarge))),
            .. IntervalTable("Nats per aftershock that ruptures gain over circles, after M7.5 and above", lag => lag.RuptureGain, "0.00"),
            new Heading("The chance of M6 or more"),
            ReliabilityTable(Reliability(x => x.Strong)),
            new Heading("The chance of an earthquake as large as the mainshock"),
            ReliabilityTable(Reliability(x => x.Larger)),
        ];
        return new AnalysisReport("Sequence forecasts", [.. Warnings()], summary, []);
    }

    private static string Lag(LagScore lag) => lag.LagDays < 0.5 ? $"{1440 * lag.LagDays:0} min" : $"{lag.LagDays:0.##} d";

    private static Table CountTable(IEnumerable<(string Name, CountScore? Score)> rows) => Table.Create(
        ["issued after", "forecasts", "quantile loss", "log score", "in 50% range", "in 95% range", "expected", "observed"],
        rows.Where(row => row.Score is not null).Select(row => new[]
        {
            row.Name,
            $"{row.Score!.Forecasts}",
            $"{row.Score.QuantileLoss:F3}",
            $"{row.Score.LogScore:F3}",
            $"{row.Score.Coverage50:0.0%}",
            $"{row.Score.Coverage95:0.0%}",
            $"{row.Score.Expected:N1}",
            $"{row.Score.Observed:N0}",
        }));

    private static Table ReliabilityTable(List<ReliabilityBin> bins) => Table.Create(
        ["chance", "forecasts", "mean chance", "came"],
        bins.Select(x => new[] { $"{x.From:0%} to {x.To:0%}", $"{x.Forecasts}", $"{x.MeanChance:0.0%}", $"{x.ObservedShare:0.0%}" }));

    private IEnumerable<string> Warnings()
    {
        if (_lags.Sum(lag => lag.Capped) is > 0 and var capped)
        {
            yield return $"{capped} simulations ran away and were cut short";
        }

        if (outcomes.Count(x => x.Question.Reference?.Observed is { } seen && seen != x.Scored.Observed) is > 0 and var differing)
        {
            yield return $"the table's observed count is not the catalogue's in {differing} of {outcomes.Count} forecasts, so the "
                + "comparison may be unfair; check --magnitude, the mainshocks' times and the catalogue";
        }
    }

    private ReportSection[] IntervalTable(string heading, Func<LagScore, BootstrapRatio?> select, string format)
    {
        var rows = _lags.Where(lag => select(lag) is not null)
            .Select(lag => new[] { Lag(lag), Format(select(lag)!.Value), $"{Format(select(lag)!.Low)} to {Format(select(lag)!.High)}" })
            .ToList();
        return rows.Count == 0 ? [] : [new Heading(heading), Table.Create(["issued after", "estimate", "95% interval"], rows)];

        string Format(double value) => value.ToString(format, CultureInfo.InvariantCulture);
    }

    private List<ReliabilityBin> Reliability(Func<SequenceOutcome, CountOutcome> select) =>
    [
        .. outcomes.Select(select)
            .GroupBy(x => Array.FindLastIndex(ProbabilityEdges[..^1], edge => edge <= x.Probability))
            .OrderBy(bin => bin.Key)
            .Select(bin => new ReliabilityBin(
                ProbabilityEdges[bin.Key],
                ProbabilityEdges[bin.Key + 1],
                bin.Count(),
                bin.Average(x => x.Probability).ToSignificant(4),
                bin.Average(x => Math.Min(1.0, x.Observed)).ToSignificant(4))),
    ];
}
