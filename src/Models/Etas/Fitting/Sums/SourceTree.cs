using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// Some sources that lie close in time, place and magnitude. Centre and spreads are weighted by productivity, so one source at
/// the centre with the whole weight matches them to first order.
/// </summary>
internal struct SourceGroup
{
    public PlaneEvent Least;
    public PlaneEvent Most;
    public PlaneEvent Centre;

    /// <summary>Σ e^(α m).</summary>
    public double Weight;

    public double DaysSpread;
    public double DistanceSpreadKm;
    public double ExcessSpread;

    /// <summary>The second child follows the first. Zero for a single source.</summary>
    public int FirstChild;

    /// <summary>For a single source, its place in the sample.</summary>
    public int Source;
}

/// <summary>A binary tree of <see cref="SourceGroup"/>, each split across whichever way it is widest. The root is the first.</summary>
internal sealed class SourceTree
{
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
            Describe(ref group, _order.AsSpan(next.Start..next.End), out var eastShare);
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
    private void Describe(ref SourceGroup group, ReadOnlySpan<int> members, out double eastShare)
    {
        // Sums about the first member keep their digits, and are exact for a single source.
        var origin = Coordinates(_sources[members[0]]);
        var least = origin;
        var most = origin;
        var weight = 0.0;
        Vector256<double> sum = default, squares = default;
        foreach (var i in members)
        {
            var point = Coordinates(_sources[i]);
            least = Vector256.MinNative(least, point);
            most = Vector256.MaxNative(most, point);
            sum += _weights[i] * (point - origin);
            squares += _weights[i] * (point - origin) * (point - origin);
            weight += _weights[i];
        }

        var mean = sum / weight;
        var variance = Vector256.Max((squares / weight) - (mean * mean), default);
        group.Least = ToEvent(least);
        group.Most = ToEvent(most);
        group.Centre = ToEvent(origin + mean);
        group.Weight = weight;
        group.Source = members[0];
        group.DaysSpread = Math.Sqrt(variance[0]);
        group.DistanceSpreadKm = Math.Sqrt(variance[1] + variance[2]);
        group.ExcessSpread = Math.Sqrt(variance[3]);
        eastShare = variance[1] / (variance[1] + variance[2]);
    }

    /// <returns>How many members go to the first child; they are moved to the front.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Split(in SourceGroup group, double eastShare, Span<int> members)
    {
        var time = group.DaysSpread * _metric.Days;
        var space = group.DistanceSpreadKm * _metric.Km;
        var size = group.ExcessSpread * _metric.Excess;
        var axis = size > time && size > space ? 3 : time > space ? 0 : eastShare > 0.5 ? 1 : 2;
        var divide = Coordinates(group.Centre)[axis];
        var count = 0;
        for (var i = 0; i < members.Length; i++)
        {
            if (Coordinates(_sources[members[i]])[axis] < divide)
            {
                (members[count], members[i]) = (members[i], members[count]);
                count++;
            }
        }

        return count > 0 && count < members.Length ? count : members.Length / 2;
    }

    private static Vector256<double> Coordinates(in PlaneEvent x) => Vector256.Create(x.Days, x.X, x.Y, x.Excess);

    private static PlaneEvent ToEvent(Vector256<double> x) => new(x[0], x[1], x[2], x[3]);
}
