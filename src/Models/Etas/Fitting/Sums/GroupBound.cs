using System.Runtime.CompilerServices;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>
/// Upper bounds on what a <see cref="SourceGroup"/> triggers at some targets, and on the error of taking it as one source.
/// </summary>
internal sealed class GroupBound
{
    private readonly SourceGroup[] _groups;
    private readonly (double Min, double Max)[] _scalesKm2;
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
        _scalesKm2 = Array.ConvertAll(groups, group => (x.ScaleKm2(group.Min.Excess), x.ScaleKm2(group.Max.Excess)));
    }

    /// <summary>Returns the highest rate that a source of weight 1 in the group's box can trigger.</summary>
    public T PeakRate<T>(int index, TargetLanes<T> targets)
        where T : struct, ISimdVector<T> => PeakRate(index, targets, out _, out _);

    /// <summary>
    /// Bounds the error by Taylor's theorem about the centre, where the first order cancels. The bound is half the weight, times the peak,
    /// times a bound on (δ·∇ ln k)² + |δᵀ ∇² ln k δ| averaged over the members. That needs all members to precede the target. Otherwise,
    /// and whenever it is less, the bound is the highest rate that the group can trigger at all.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Error<T>(int index, TargetLanes<T> targets)
        where T : struct, ISimdVector<T>
    {
        ref readonly var group = ref _groups[index];
        var maxRate = T.All(group.Weight) * PeakRate(index, targets, out var delay, out var squaredDistance);
        var inTime = T.All(group.DaysSpread) / (delay + T.All(_c));
        var inSpace = T.All(group.DistanceSpreadKm) / T.Sqrt(squaredDistance + T.All(_scalesKm2[index].Min));
        var inMagnitude = _gamma * group.ExcessSpread;
        var magnitudeGradient = T.All(double.MaxNative(1, _q - 1) * inMagnitude);
        var gradient = T.MultiplyAdd(T.All(_p), inTime, T.MultiplyAdd(T.All(2 * _q), inSpace, magnitudeGradient));
        var curvature = inSpace + T.All(inMagnitude / 2);
        var share = T.All(0.5) * ((gradient * gradient) + (T.All(_p) * inTime * inTime) + (T.All(2 * _q) * curvature * curvature));
        var reduction = T.WherePositive(delay, T.Max(T.All(1) - share, default));
        return maxRate * (T.All(1) - reduction);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T PeakRate<T>(int index, TargetLanes<T> targets, out T delay, out T squaredDistance)
        where T : struct, ISimdVector<T>
    {
        ref readonly var group = ref _groups[index];
        var east = T.Max(T.Max(T.All(group.Min.X) - targets.X, targets.X - T.All(group.Max.X)), default);
        var north = T.Max(T.Max(T.All(group.Min.Y) - targets.Y, targets.Y - T.All(group.Max.Y)), default);
        squaredDistance = T.MultiplyAdd(east, east, north * north);
        delay = T.Max(targets.Days - T.All(group.Max.Days), default);

        // At a given distance, f is highest for s = (q − 1) r².
        var (min, max) = _scalesKm2[index];
        var inverseScale = T.All(1) / T.Min(T.Max(T.All(_q - 1) * squaredDistance, T.All(min)), T.All(max));
        var logTime = T.Log(T.MultiplyAdd(delay, T.All(1 / _c), T.All(1)));
        var logSpace = T.Log(T.MultiplyAdd(squaredDistance, inverseScale, T.All(1)));
        var peak = T.All(_peak) * inverseScale * T.Exp(T.MultiplyAdd(T.All(-_p), logTime, T.All(-_q) * logSpace));
        return T.WherePositive(targets.Days - T.All(group.Min.Days), peak);
    }
}
