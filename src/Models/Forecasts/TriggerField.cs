using System.Runtime.CompilerServices;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Forecasts;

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

    /// <summary>Two fields with the same layout and the same triggers have the same sums.</summary>
    public string Layout => $"{_cells} {string.Join(' ', _omori.RatesPerDay)}";

    /// <summary>The instant for which the sums are valid: that of the latest event ever added. The field cannot be read earlier.</summary>
    public DateTimeOffset Epoch { get; set; } = DateTimeOffset.MinValue;

    public void Add(IReadOnlyList<TimedTrigger> triggers, DeterministicParallel workers)
    {
        var epoch = triggers.Select(timed => timed.Time).Append(Epoch).Max();
        var decay = Decay(epoch - Epoch);
        var shares = triggers.Select(timed => _omori.ApplyWeights(timed.Trigger.Omori, Decay(epoch - timed.Time))).ToArray();
        Epoch = epoch;
        workers.ForChunks(_cells.Rows, RowsPerChunk, (start, end) =>
        {
            var kernel = new CellKernel(_cells);
            for (var row = start; row < end; row++)
            {
                if (SimdMath.Has512)
                {
                    AddToRow<Simd512>(row, kernel, decay, triggers, shares);
                }
                else
                {
                    AddToRow<SimdNative>(row, kernel, decay, triggers, shares);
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
            Combine<SimdNative>(Sums[row], now, ahead, rowRates, rowIntegrals);
            ConvertToSingle(rowRates, rates.AsSpan(row * _cells.Columns, _cells.Columns));
            ConvertToSingle(rowIntegrals, integrals.AsSpan(row * _cells.Columns, _cells.Columns));
        }
    }

    private static double Integral(double ratePerDay, double days) =>
        ratePerDay * days < 1e-6 ? days : (1 - Math.Exp(-ratePerDay * days)) / ratePerDay;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ConvertToSingle(double[] from, Span<float> to)
    {
        for (var i = 0; i < to.Length; i++)
        {
            to[i] = (float)from[i];
        }
    }

    /// <summary>
    /// Returns the remaining share of each term after a time. Terms that have decayed to nothing come last, and are left off.
    /// </summary>
    private double[] Decay(TimeSpan elapsed) =>
        [.. _omori.RatesPerDay.Select(rate => rate * elapsed.TotalDays).TakeWhile(x => x < NegligibleExponent).Select(x => Math.Exp(-x))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddToRow<T>(int row, CellKernel kernel, double[] decay, IReadOnlyList<TimedTrigger> triggers, double[][] shares)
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
            var densities = kernel.Row<T>(row, triggers[s].Trigger.Place, triggers[s].Trigger.Spatial);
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
            T rate = default;
            T integral = default;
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
