using System.Runtime.CompilerServices;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// Upper bounds on what a <see cref="SourceGroup"/> triggers at some targets, and on the error of taking it as one source.
/// </summary>
internal sealed class GroupBound
{
    private readonly SourceGroup[] _groups;
    private readonly (double Least, double Most)[] _scalesKm2;
    private readonly double _c;
    private readonly double _p;
    private readonly double _q;
    private readonly double _gamma;
    private readonly double _peak;

    public GroupBound(SourceGroup[] groups, double[] theta)
    {
        var x = TransformedParameters.ToParameters(0, theta);
        _groups = groups;
        _c = x.CDays;
        _p = x.P;
        _q = x.Q;
        _gamma = x.Gamma;
        _peak = Math.Exp(theta[TransformedParameters.LogK]) / _c * (_q - 1) / Math.PI;
        _scalesKm2 = Array.ConvertAll(groups, group => (x.ScaleKm2(group.Least.Excess), x.ScaleKm2(group.Most.Excess)));
    }

    /// <summary>The most that a source of weight 1 in the group's box can trigger.</summary>
    public T Peak<T>(int index, TargetLanes<T> targets)
        where T : struct, ISimdVector<T> => Peak(index, targets, out _, out _);

    /// <summary>
    /// By Taylor's theorem about the centre, where the first order cancels: half the weight, times the peak, times a bound on
    /// (δ·∇ ln k)² + |δᵀ ∇² ln k δ| averaged over the members. That needs all members to precede the target. Otherwise, and
    /// whenever it is less, the bound is the most that the group can trigger at all.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Error<T>(int index, TargetLanes<T> targets)
        where T : struct, ISimdVector<T>
    {
        ref readonly var group = ref _groups[index];
        var most = T.All(group.Weight) * Peak(index, targets, out var delay, out var squaredDistance);
        var inTime = T.All(group.DaysSpread) / (delay + T.All(_c));
        var inSpace = T.All(group.DistanceSpreadKm) / T.Sqrt(squaredDistance + T.All(_scalesKm2[index].Least));
        var inSize = _gamma * group.ExcessSpread;
        var slope = T.MultiplyAdd(T.All(_p), inTime, T.MultiplyAdd(T.All(2 * _q), inSpace, T.All(double.MaxNative(1, _q - 1) * inSize)));
        var bend = inSpace + T.All(inSize / 2);
        var share = T.All(0.5) * ((slope * slope) + (T.All(_p) * inTime * inTime) + (T.All(2 * _q) * bend * bend));
        var relief = T.WherePositive(delay, T.Max(T.All(1) - share, default));
        return most * (T.All(1) - relief);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Peak<T>(int index, TargetLanes<T> targets, out T delay, out T squaredDistance)
        where T : struct, ISimdVector<T>
    {
        ref readonly var group = ref _groups[index];
        var east = T.Max(T.Max(T.All(group.Least.X) - targets.X, targets.X - T.All(group.Most.X)), default);
        var north = T.Max(T.Max(T.All(group.Least.Y) - targets.Y, targets.Y - T.All(group.Most.Y)), default);
        squaredDistance = T.MultiplyAdd(east, east, north * north);
        delay = T.Max(targets.Days - T.All(group.Most.Days), default);

        // At a given distance, f is highest for s = (q − 1) r².
        var (least, most) = _scalesKm2[index];
        var inverseScale = T.All(1) / T.Min(T.Max(T.All(_q - 1) * squaredDistance, T.All(least)), T.All(most));
        var logTime = T.Log(T.MultiplyAdd(delay, T.All(1 / _c), T.All(1)));
        var logSpace = T.Log(T.MultiplyAdd(squaredDistance, inverseScale, T.All(1)));
        var peak = T.All(_peak) * inverseScale * T.Exp(T.MultiplyAdd(T.All(-_p), logTime, T.All(-_q) * logSpace));
        return T.WherePositive(targets.Days - T.All(group.Least.Days), peak);
    }
}
