using Aftershock.Models.Geography;

namespace Aftershock.Host.Refitting;

/// <summary>Keeps one kind of model fitted, in every region.</summary>
internal interface IRefitter
{
    /// <summary>Whether what it needs is still being fetched, so that any fit must wait.</summary>
    bool IsWaiting { get; }

    /// <summary>Whether so much history has arrived since a fit that it should be done again.</summary>
    static bool HistoryHasGrown(double daysThen, double daysNow) => daysNow > (1.2 * daysThen) + 30;

    bool IsDue(Region region);

    DateTimeOffset? LastAttemptAt(Region region);

    /// <summary>Whatever goes wrong is recorded for the status, and leaves the model in use alone.</summary>
    Task RefitAsync(Region region, CancellationToken cancellation);
}
