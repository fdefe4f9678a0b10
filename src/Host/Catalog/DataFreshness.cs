namespace Aftershock.Host.Catalog;

/// <summary>Up to when every region's catalogue is known to be complete, and whether that is too long ago.</summary>
internal sealed record DataFreshness(DateTimeOffset? DataAsOf, double? DataAgeSeconds, bool Stale)
{
    /// <summary>Whether a live source has been complete, and should be again. Open alerts wait for it while the data are stale.</summary>
    public bool ExpectsCompleteData { get; init; }

    /// <summary>
    /// The time after which a lack of reports does not show a lack of earthquakes. It is null while the data are fresh,
    /// and the earliest possible time if no complete source has ever answered.
    /// </summary>
    public DateTimeOffset? CompleteUntil => Stale ? DataAsOf ?? DateTimeOffset.MinValue : null;
}
