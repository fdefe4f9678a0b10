namespace Aftershock.Alerting.Notices;

/// <summary>Which earthquakes bring a notice, anywhere in a region.</summary>
public sealed record NoticeRule(double MinMagnitude = 6.5, double MaxDepthKm = 300)
{
    /// <summary>No rule may go below this, so that only a few earthquakes need to be watched.</summary>
    public const double LeastMagnitude = 5;

    /// <summary>For how long after an earthquake a revision is still passed on.</summary>
    public static readonly TimeSpan CorrectionPeriod = TimeSpan.FromDays(7);
}
