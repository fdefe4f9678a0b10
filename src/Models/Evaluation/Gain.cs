using Aftershock.Models.Forecasts;

namespace Aftershock.Models.Evaluation;

/// <summary>
/// The information gain of one model over another: a difference of scores in nats per event, with its 95 percent interval.
/// </summary>
public sealed record Gain(ModelKind Model, ModelKind Over, double NatsPerEvent, double Low, double High)
{
    /// <summary>Computes it by a block bootstrap over time, so a sequence counts as one piece of evidence and not as hundreds.</summary>
    public static Gain Of(Score score, Score other)
    {
        const int Resamples = 2000;
        var random = new Random(1);
        var blocks = score.Blocks.Zip(other.Blocks, (a, b) => (a.Events, Gain: a.LogLikelihood - b.LogLikelihood)).ToArray();
        var gains = Enumerable.Range(0, Resamples)
            .Select(_ => random.GetItems(blocks, blocks.Length))
            .Select(drawn => drawn.Sum(block => block.Gain) / Math.Max(1, drawn.Sum(block => block.Events)))
            .Order()
            .ToArray();
        var gain = score.LogLikelihoodPerEvent - other.LogLikelihoodPerEvent;
        return new Gain(score.Model, other.Model, gain, gains[Resamples / 40], gains[^(1 + (Resamples / 40))]);
    }
}
