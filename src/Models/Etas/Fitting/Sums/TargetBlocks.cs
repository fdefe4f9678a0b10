using System.Runtime.CompilerServices;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>The targets in blocks of <see cref="Size"/> that share a list of sources. The last one repeats to fill its block.</summary>
internal sealed class TargetBlocks
{
    public const int Size = SimdMath.MaxCount;

    /// <summary>Stands in place of an index, for a lane whose result is not wanted.</summary>
    public const int Vacant = -1;

    public TargetBlocks(PlaneEvent[] targets, int[] order)
    {
        TargetCount = targets.Length;
        var padded = SimdMath.Padded(order.Length);
        Index = new int[padded];
        Days = new double[padded];
        X = new double[padded];
        Y = new double[padded];
        for (var i = 0; i < padded; i++)
        {
            Index[i] = order[Math.Min(i, order.Length - 1)];
            var target = targets[Math.Max(0, Index[i])];
            Days[i] = target.Days;
            X[i] = target.X;
            Y[i] = target.Y;
        }
    }

    public int TargetCount { get; }

    public int Count => Index.Length / Size;

    /// <summary>Which target fills each lane.</summary>
    public int[] Index { get; }

    public double[] Days { get; }

    public double[] X { get; }

    public double[] Y { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TargetLanes<T> Load<T>(int first)
        where T : struct, ISimdVector<T> => new(T.Load(Days, first), T.Load(X, first), T.Load(Y, first));
}
