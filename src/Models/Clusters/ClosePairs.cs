using System.Runtime.CompilerServices;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Clusters;

/// <summary>
/// The ordered pairs of events within a distance, as a histogram, so that memory does not grow with their number. Bins are even
/// in the root of the distance and keep their pairs' mean, which leaves a second-order error only.
/// </summary>
internal sealed class ClosePairs
{
    private const int Bins = 1024;
    private const int EventsPerChunk = 256;

    public ClosePairs(PlanePoint[] events, double maxDistanceKm, DeterministicParallel workers)
    {
        MaxDistanceKm = maxDistanceKm;
        Neighbours = new int[events.Length];
        var tree = new KdTree(events);
        var parts = new double[DeterministicParallel.ChunkCount(events.Length, EventsPerChunk)][];
        workers.ForChunks(events.Length, EventsPerChunk, (start, end) => parts[start / EventsPerChunk] = Tally(events, tree, start, end));
        var total = new double[2 * Bins];
        Array.ForEach(parts, part => Arrays.AddScaled(total, 1, part));
        Histogram = [.. Enumerable.Range(0, Bins).Where(bin => total[bin] > 0).Select(bin => (total[Bins + bin] / total[bin], total[bin]))];
        Count = Histogram.Sum(bin => bin.Count);
    }

    public double MaxDistanceKm { get; }

    public double Count { get; }

    public (double DistanceKm, double Count)[] Histogram { get; }

    /// <summary>For each event, how many others are within the distance.</summary>
    public int[] Neighbours { get; }

    /// <summary>Returns the count in each bin, followed by the sum of distances in each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Tally(PlanePoint[] events, KdTree tree, int start, int end)
    {
        var tally = new double[2 * Bins];
        var near = new List<int>();
        for (var i = start; i < end; i++)
        {
            near.Clear();
            tree.Within(events[i], MaxDistanceKm, near);
            near.Remove(i);
            Neighbours[i] = near.Count;
            foreach (var j in near)
            {
                var east = events[i].X - events[j].X;
                var north = events[i].Y - events[j].Y;
                var distanceKm = Math.Sqrt((east * east) + (north * north));
                var bin = Math.Min(Bins - 1, (int)(Bins * Math.Sqrt(distanceKm / MaxDistanceKm)));
                tally[bin]++;
                tally[Bins + bin] += distanceKm;
            }
        }

        return tally;
    }
}
