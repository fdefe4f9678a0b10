using Aftershock.Models.Geography;

namespace Aftershock.Host.Refitting;

/// <summary>Keeps one kind of model fitted, in every region.</summary>
internal interface IRefitter
{
    /// <summary>Whether what it needs is still being fetched, so that any fit must wait.</summary>
    bool IsWaiting { get; }

    bool IsDue(Region region);

    DateTimeOffset? LastTriedAt(Region region);

    /// <summary>Whatever goes wrong is recorded for the status, and leaves the model in use alone.</summary>
    void Refit(Region region, CancellationToken cancellation);
}
