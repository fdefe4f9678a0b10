using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>A binary tree of <see cref="SourceGroup"/>, each split across whichever way it is widest. The root is the first.</summary>
internal sealed class SourceTree
{
    // These are the positions in a vector of coordinates.
    private const int TimeAxis = 0;
    private const int EastAxis = 1;
    private const int NorthAxis = 2;
    private const int MagnitudeAxis = 3;

    private readonly PlaneEvent[] _sources;
    private readonly double[] _weights;
    private readonly int[] _order;
    private readonly TreeMetric _metric;

    public SourceTree(PlaneEvent[] sources, double[] theta, TreeMetric metric)
    {
        _sources = sources;
        _metric = metric with { Excess = metric.Excess * theta[TransformedParameters.Gamma] };
        _weights = Array.ConvertAll(sources, source => Math.Exp(theta[TransformedParameters.Alpha] * source.Excess));
        _order = [.. Enumerable.Range(0, sources.Length)];
        Groups = new SourceGroup[(2 * sources.Length) - 1];
        var count = 1;
        var waiting = new Stack<(int Group, int Start, int End)>([(0, 0, sources.Length)]);
        while (waiting.TryPop(out var next))
        {
            ref var group = ref Groups[next.Group];
            Summarize(ref group, _order.AsSpan(next.Start..next.End), out var eastShare);
            if (next.End - next.Start > 1)
            {
                var middle = next.Start + Split(group, eastShare, _order.AsSpan(next.Start..next.End));
                group.FirstChild = count;
                waiting.Push((count + 1, middle, next.End));
                waiting.Push((count, next.Start, middle));
                count += 2;
            }
        }
    }

    public SourceGroup[] Groups { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Summarize(ref SourceGroup group, ReadOnlySpan<int> members, out double eastShare)
    {
        // Sums about the first member lose no digits, and are exact for a single source.
        var origin = Coordinates(_sources[members[0]]);
        var min = origin;
        var max = origin;
        var weight = 0.0;
        var sum = Vector256<double>.Zero;
        var squares = Vector256<double>.Zero;
        foreach (var i in members)
        {
            var point = Coordinates(_sources[i]);
            min = Vector256.MinNative(min, point);
            max = Vector256.MaxNative(max, point);
            sum += _weights[i] * (point - origin);
            squares += _weights[i] * (point - origin) * (point - origin);
            weight += _weights[i];
        }

        var mean = sum / weight;
        var variance = Vector256.Max((squares / weight) - (mean * mean), default);
        group.Min = ToEvent(min);
        group.Max = ToEvent(max);
        group.Centre = ToEvent(origin + mean);
        group.Weight = weight;
        group.Source = members[0];
        group.DaysSpread = Math.Sqrt(variance[TimeAxis]);
        group.DistanceSpreadKm = Math.Sqrt(variance[EastAxis] + variance[NorthAxis]);
        group.ExcessSpread = Math.Sqrt(variance[MagnitudeAxis]);
        eastShare = variance[EastAxis] / (variance[EastAxis] + variance[NorthAxis]);
    }

    /// <returns>How many members go to the first child; they are moved to the front.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Split(in SourceGroup group, double eastShare, Span<int> members)
    {
        var time = group.DaysSpread * _metric.Days;
        var space = group.DistanceSpreadKm * _metric.Km;
        var size = group.ExcessSpread * _metric.Excess;
        var axis = WidestAxis();
        var divide = Coordinates(group.Centre)[axis];
        var count = 0;
        for (var i = 0; i < members.Length; i++)
        {
            if (Coordinates(_sources[members[i]])[axis] < divide)
            {
                var member = members[i];
                members[i] = members[count];
                members[count] = member;
                count++;
            }
        }

        return count > 0 && count < members.Length ? count : members.Length / 2;

        int WidestAxis()
        {
            if (size > time && size > space)
            {
                return MagnitudeAxis;
            }

            if (time > space)
            {
                return TimeAxis;
            }

            return eastShare > 0.5 ? EastAxis : NorthAxis;
        }
    }

    private static Vector256<double> Coordinates(in PlaneEvent x) => Vector256.Create(x.Days, x.X, x.Y, x.Excess);

    private static PlaneEvent ToEvent(Vector256<double> x) => new(x[0], x[1], x[2], x[3]);
}
