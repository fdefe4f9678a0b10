namespace Aftershock.Models.Evaluation;

/// <summary>One day's forecast count with its 95 percent range, and the observed count. The flag marks the week after an M6.5.</summary>
public sealed record DailyForecast(DateTimeOffset Start, double Expected, int Low, int High, int Observed, bool IsAfterLarge)
{
    public bool IsWithinRange => Observed >= Low && Observed <= High;
}
