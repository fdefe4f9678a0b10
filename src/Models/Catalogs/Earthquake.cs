using Aftershock.Models.Geography;

namespace Aftershock.Models.Catalogs;

/// <summary>One located earthquake with a magnitude.</summary>
/// <param name="Id">Unique within a catalogue, and unchanged by revisions.</param>
/// <param name="Time">The origin time.</param>
/// <param name="Epicentre">The point on the surface above where it began.</param>
/// <param name="DepthKm">Positive downwards; null when unknown.</param>
/// <param name="Magnitude">The magnitude, on whichever scale the reporting agency uses.</param>
public sealed record Earthquake(string Id, DateTimeOffset Time, GeoPoint Epicentre, double? DepthKm, double Magnitude)
{
    /// <summary>The rupture as a person has outlined it, which takes the place of the model's own estimate.</summary>
    internal Ellipse? GivenRupture { get; init; }

    /// <summary>Oldest first, with ties in a fixed order so that results never depend on the order of arrival.</summary>
    public static IComparer<Earthquake> ByTime { get; } = Comparer<Earthquake>.Create(
        (a, b) => a.Time == b.Time ? string.CompareOrdinal(a.Id, b.Id) : a.Time.CompareTo(b.Time));
}
