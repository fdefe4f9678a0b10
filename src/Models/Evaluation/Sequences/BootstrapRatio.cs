namespace Aftershock.Models.Evaluation;

/// <summary>A ratio of two sums, with its 95 percent interval from resampling the sequences that they are summed over.</summary>
internal sealed record BootstrapRatio(double Value, double Low, double High)
{
    private const int Resamples = 2000;

    /// <summary>Null if the denominators sum to nothing.</summary>
    public static BootstrapRatio? From((double Numerator, double Denominator)[] sequences)
    {
        if (!(sequences.Sum(x => x.Denominator) > 0))
        {
            return null;
        }

        var random = new Random(1);
        var ratios = Enumerable.Range(0, Resamples)
            .Select(_ => Ratio(random.GetItems(sequences, sequences.Length)))
            .Where(double.IsFinite)
            .Order()
            .ToArray();
        return new BootstrapRatio(Ratio(sequences), ratios[ratios.Length / 40], ratios[^(1 + (ratios.Length / 40))]);

        static double Ratio((double Numerator, double Denominator)[] drawn) => drawn.Sum(x => x.Numerator) / drawn.Sum(x => x.Denominator);
    }
}
