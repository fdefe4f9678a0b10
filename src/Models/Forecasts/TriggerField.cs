using System.Runtime.CompilerServices;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Forecasts;

/// <summary>A trigger as the field takes it. A negative K takes an earlier addition out again.</summary>
internal readonly record struct TimedTrigger(DateTimeOffset Time, Trigger Trigger)
{
    public static TimedTrigger Classic(Earthquake quake, EtasParameters parameters, ModelledRange range, int sign) =>
        new(quake.Time, Trigger.Classic(quake, parameters, range).Times(sign));
}

/// <summary>
/// The triggered rate in every cell, as one running sum for each term of the <see cref="OmoriExpansion"/>. An event is an
/// addition, a withdrawal a subtraction and the passing of time a factor, so nothing here depends on the length of the history.
/// </summary>
internal sealed class TriggerField
{
    // Terms that have decayed by e^-40 are dropped: they cannot matter, and subnormal numbers are slow.
    private const double NegligibleExponent = 40;
    private const int RowsPerChunk = 16;

    private readonly CellGrid _cells;
    private readonly OmoriExpansion _omori;
    private readonly int _stride;

    public TriggerField(CellGrid cells, OmoriExpansion omori)
    {
        _cells = cells;
        _omori = omori;
        _stride = SimdMath.Padded(cells.Columns);
        Sums = [.. Enumerable.Range(0, cells.Rows).Select(_ => new double[_omori.RatesPerDay.Length * _stride])];
    }

    /// <summary>For each row, the terms one after another, so that a row stays in the cache while many events are added to it.</summary>
    public double[][] Sums { get; }

    /// <summary>Two fields with the same layout and the same sources have the same sums.</summary>
    public string Layout => $"{_cells} {string.Join(' ', _omori.RatesPerDay)}";

    /// <summary>The instant that the sums stand at: that of the latest event ever added. The field cannot be read earlier.</summary>
    public DateTimeOffset Epoch { get; set; } = DateTimeOffset.MinValue;

    public void Add(IReadOnlyList<TimedTrigger> sources, DeterministicParallel workers)
    {
        var epoch = sources.Select(source => source.Time).Append(Epoch).Max();
        var decay = Decay(epoch - Epoch);
        var shares = sources.Select(source => _omori.Weigh(source.Trigger.Omori, Decay(epoch - source.Time))).ToArray();
        Epoch = epoch;
        workers.ForChunks(_cells.Rows, RowsPerChunk, (start, end) =>
        {
            var kernel = new CellKernel(_cells);
            for (var row = start; row < end; row++)
            {
                if (SimdMath.Has512)
                {
                    AddToRow<Lanes512>(row, kernel, decay, sources, shares);
                }
                else
                {
                    AddToRow<NativeLanes>(row, kernel, decay, sources, shares);
                }
            }
        });
    }

    public void Clear()
    {
        Array.ForEach(Sums, Array.Clear);
        Epoch = DateTimeOffset.MinValue;
    }

    /// <summary>Writes each cell's rate at a time, per day and km², and its integral over the horizon that follows, per km².</summary>
    public void Read(DateTimeOffset time, TimeSpan horizon, float[] rates, float[] integrals)
    {
        var now = Decay(time - Epoch);
        var ahead = now.Select((weight, k) => weight * Integral(_omori.RatesPerDay[k], horizon.TotalDays)).ToArray();
        var rowRates = new double[_stride];
        var rowIntegrals = new double[_stride];
        for (var row = 0; row < _cells.Rows; row++)
        {
            Combine<NativeLanes>(Sums[row], now, ahead, rowRates, rowIntegrals);
            Narrow(rowRates, rates.AsSpan(row * _cells.Columns, _cells.Columns));
            Narrow(rowIntegrals, integrals.AsSpan(row * _cells.Columns, _cells.Columns));
        }
    }

    private static double Integral(double ratePerDay, double days) =>
        ratePerDay * days < 1e-6 ? days : (1 - Math.Exp(-ratePerDay * days)) / ratePerDay;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Narrow(double[] from, Span<float> to)
    {
        for (var i = 0; i < to.Length; i++)
        {
            to[i] = (float)from[i];
        }
    }

    /// <summary>What is left of each term after a time. Terms of which nothing is left are at the end, and are left off.</summary>
    private double[] Decay(TimeSpan elapsed) =>
        [.. _omori.RatesPerDay.Select(rate => rate * elapsed.TotalDays).TakeWhile(x => x < NegligibleExponent).Select(x => Math.Exp(-x))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddToRow<T>(int row, CellKernel kernel, double[] decay, IReadOnlyList<TimedTrigger> sources, double[][] shares)
        where T : struct, ISimdVector<T>
    {
        var sums = Sums[row];
        var stride = _stride;
        sums.AsSpan(decay.Length * stride).Clear();
        for (var k = 0; k < decay.Length; k++)
        {
            for (var i = k * stride; i < (k + 1) * stride; i += T.Count)
            {
                (T.Load(sums, i) * T.All(decay[k])).Store(sums, i);
            }
        }

        for (var s = 0; s < shares.Length; s++)
        {
            var densities = kernel.Row<T>(row, sources[s].Trigger.Place, sources[s].Trigger.Distance);
            for (var k = 0; k < shares[s].Length; k++)
            {
                var share = T.All(shares[s][k]);
                var term = sums.AsSpan(k * stride, densities.Length);
                for (var i = 0; i < densities.Length; i += T.Count)
                {
                    T.MultiplyAdd(share, T.Load(densities, i), T.Load(term, i)).Store(term, i);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine<T>(double[] sums, double[] now, double[] ahead, double[] rates, double[] integrals)
        where T : struct, ISimdVector<T>
    {
        for (var i = 0; i < _stride; i += T.Count)
        {
            T rate = default, integral = default;
            for (var k = 0; k < now.Length; k++)
            {
                var sum = T.Load(sums, (k * _stride) + i);
                rate = T.MultiplyAdd(sum, T.All(now[k]), rate);
                integral = T.MultiplyAdd(sum, T.All(ahead[k]), integral);
            }

            // A subtraction can leave a rounding error below zero.
            T.Max(rate, default).Store(rates, i);
            T.Max(integral, default).Store(integrals, i);
        }
    }
}
