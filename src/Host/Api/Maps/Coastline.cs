using System.Runtime.InteropServices;
using Aftershock.Host.Common;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Api;

/// <summary>The detailed coast, which is too large to send whole.</summary>
internal static class Coastline
{
    /// <summary>
    /// Closed rings in hundredths of a degree: a longitude and a latitude, then the step to each next corner. What lies outside the
    /// box is pressed onto its edge.
    /// </summary>
    public static List<int[]> Within(GeoBox box)
    {
        using var file = EmbeddedResources.Open("dashboard/coast.bin")!;
        var numbers = new float[file.Length / sizeof(float)];
        file.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
        var rings = new List<int[]>();
        var ring = new List<GeoPoint>();
        for (var i = 0; i < numbers.Length; i += 2)
        {
            if (float.IsNaN(numbers[i]))
            {
                rings.AddRange(ring.FindIndex(box.Contains) is var inside and >= 0 ? [Steps(ring, ring[inside], box)] : []);
                ring.Clear();
            }
            else
            {
                // The atlas's rings jump where they cross the antimeridian.
                var turns = ring.Count > 0 ? Math.Round((ring[^1].Longitude - numbers[i]) / 360) : 0;
                ring.Add(new GeoPoint(numbers[i + 1], numbers[i] + (360 * turns)));
            }
        }

        return rings;
    }

    private static int[] Steps(List<GeoPoint> ring, GeoPoint inside, GeoBox box)
    {
        var shift = 360 * Math.Round((box.Centre.Longitude - inside.Longitude) / 360);
        var steps = new List<int>();
        var x = 0;
        var y = 0;
        foreach (var point in ring)
        {
            var east = (int)Math.Round(100 * Math.Clamp(point.Longitude + shift, box.West, box.East));
            var north = (int)Math.Round(100 * Math.Clamp(point.Latitude, box.South, box.North));
            if ((east, north) != (x, y))
            {
                steps.AddRange([east - x, north - y]);
            }

            x = east;
            y = north;
        }

        return [.. steps];
    }
}
