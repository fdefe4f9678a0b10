using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Models.Hazard;

/// <summary>
/// The trenches near a region. A line does not say which side subducts, so that is taken from the earthquakes: the deep ones lie landward.
/// </summary>
public sealed class Trenches
{
    private const double VotingReachKm = 350;
    private const double DeepKm = 60;
    private const int DeepVotes = 20;

    private readonly TrenchSegment[] _segments;

    public Trenches(Shapes lines, GeoBox bounds, IReadOnlyList<Earthquake> earthquakes) => _segments =
    [
        .. lines.Near(bounds.Expand(1000)).Lines.SelectMany(line =>
        {
            var forwards = ToSegments(line);
            return earthquakes.Sum(quake => Vote(forwards, quake)) >= 0 ? forwards : ToSegments([.. line.Reverse()]);
        }),
    ];

    internal TrenchSegment[] Near(GeoPoint place, double withinKm) => Array.FindAll(_segments, x => x.DistanceKm(place) <= withinKm);

    /// <summary>
    /// Returns the distance from the nearest trench, negative on its seaward side. Returns null if none is in range, or the place lies
    /// beyond its end.
    /// </summary>
    internal (double LandwardKm, TrenchSegment Segment)? Nearest(GeoPoint place, double withinKm) => Nearest(_segments, place, withinKm);

    private static (double LandwardKm, TrenchSegment Segment)? Nearest(TrenchSegment[] segments, GeoPoint place, double withinKm)
    {
        var nearest = default(TrenchSegment);
        var minKm = withinKm;
        foreach (var segment in segments)
        {
            var km = segment.DistanceKm(place);
            if (km < minKm)
            {
                nearest = segment;
                minKm = km;
            }
        }

        // Outside a bend the nearest point is a corner too, but there the place still lies more across the line than along it.
        return nearest?.Locate(place).LandwardKm is { } across && Math.Abs(across) >= (0.8 * minKm) - 10
            ? (Math.CopySign(minKm, across), nearest)
            : null;
    }

    private static TrenchSegment[] ToSegments(IReadOnlyList<GeoPoint> line) =>
        [.. Shapes.Segments(line).Where(x => x.From != x.To).Select(x => new TrenchSegment(x.From, x.To))];

    private static int Vote(TrenchSegment[] line, Earthquake quake) =>
        Math.Sign(Nearest(line, quake.Epicentre, VotingReachKm)?.LandwardKm ?? 0) * (quake.DepthKm > DeepKm ? DeepVotes : 1);
}
