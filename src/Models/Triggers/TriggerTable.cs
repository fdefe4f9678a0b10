using System.Runtime.CompilerServices;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Triggers;

/// <summary>Triggers in time order, laid out so that vector instructions can compute their rates at a point.</summary>
/// <remarks>It takes every kernel to be circular.</remarks>
internal sealed class TriggerTable
{
    private readonly double[] _days;
    private readonly double[] _x;
    private readonly double[] _y;
    private readonly double[] _z;
    private readonly double[] _peak;
    private readonly double[] _c;
    private readonly double[] _minusP;
    private readonly double[] _inverseScale;
    private readonly double[] _minusQ;

    public TriggerTable(Trigger[] triggers)
    {
        Count = triggers.Length;
        var points = Array.ConvertAll(triggers, trigger => SpacePoint.From(trigger.Place));
        _days = Column(i => triggers[i].Days);
        _x = Column(i => points[i].X);
        _y = Column(i => points[i].Y);
        _z = Column(i => points[i].Z);
        _peak = Column(i => triggers[i].Omori.K * triggers[i].Spatial.Peak);
        _c = Column(i => triggers[i].Omori.CDays);
        _minusP = Column(i => -triggers[i].Omori.P);
        _inverseScale = Column(i => 1 / triggers[i].Spatial.ScaleKm2);
        _minusQ = Column(i => -triggers[i].Spatial.Q);
    }

    public int Count { get; }

    /// <summary>Returns an array for <see cref="Rates"/> to write in.</summary>
    public double[] NewBuffer() => new double[_days.Length];

    /// <summary>Returns how many triggers came strictly before a time.</summary>
    public int CountBefore(double days) => Arrays.CountBelow(_days.AsSpan(0, Count), days);

    /// <summary>Writes the rate per day and km² of each trigger from one index up to another, at its own index.</summary>
    public void Rates(double days, SpacePoint point, int start, int end, double[] rates)
    {
        if (SimdMath.Has512)
        {
            Rates<Simd512>(days, point, start, end, rates);
        }
        else
        {
            Rates<SimdNative>(days, point, start, end, rates);
        }
    }

    private double[] Column(Func<int, double> value)
    {
        var column = new double[Count + SimdMath.MaxCount];
        for (var i = 0; i < Count; i++)
        {
            column[i] = value(i);
        }

        return column;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rates<T>(double days, SpacePoint point, int start, int end, double[] rates)
        where T : struct, ISimdVector<T>
    {
        for (var i = start; i < end; i += T.Count)
        {
            var x = T.Load(_x, i) - T.All(point.X);
            var y = T.Load(_y, i) - T.All(point.Y);
            var z = T.Load(_z, i) - T.All(point.Z);
            var space = T.Log(T.MultiplyAdd((x * x) + (y * y) + (z * z), T.Load(_inverseScale, i), T.All(1)));
            var time = T.Log(T.Max(T.All(days) - T.Load(_days, i) + T.Load(_c, i), T.All(1e-12)));
            (T.Load(_peak, i) * T.Exp(T.MultiplyAdd(T.Load(_minusP, i), time, T.Load(_minusQ, i) * space))).Store(rates, i);
        }
    }
}
