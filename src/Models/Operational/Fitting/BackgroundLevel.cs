namespace Aftershock.Models.Operational.Fitting;

/// <summary>
/// A factor on the background that follows the times. It is the ratio of recent background events to those expected, each weighted by
/// how recent it is, and it leans to 1 where they are few.
/// </summary>
/// <remarks>It computes equation 14 of docs/methods/operational.md.</remarks>
/// <param name="BackgroundPerDay">The fitted background events a day in the region, at a factor of 1.</param>
/// <param name="Observed">The weighted sum of the events' probabilities of being background.</param>
/// <param name="Expected">The same sum as the fitted background expects it.</param>
internal sealed record BackgroundLevel(double BackgroundPerDay, double Observed = 0, double Expected = 0)
{
    private const double MemoryDays = 180;
    private const double PriorEvents = 10;

    public double Factor => (PriorEvents + Observed) / (PriorEvents + Expected);

    public BackgroundLevel After(double quietDays)
    {
        var remaining = Math.Exp(-quietDays / MemoryDays);
        return new(BackgroundPerDay, Observed * remaining, (Expected * remaining) + (BackgroundPerDay * MemoryDays * (1 - remaining)));
    }

    /// <summary>Takes an event, given the two parts of the intensity there, with the background at a factor of 1.</summary>
    public BackgroundLevel With(double background, double triggered) =>
        this with { Observed = Observed + (Factor * background / ((Factor * background) + triggered)) };
}
