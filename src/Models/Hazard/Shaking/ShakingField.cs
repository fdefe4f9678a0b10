using System.Numerics;
using System.Runtime.CompilerServices;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Models.Hazard;

/// <summary>Some forecasts, prepared to give the probability of shaking at any place. It is immutable.</summary>
public sealed class ShakingField
{
    private readonly Part[] _parts;
    private readonly double[] _horizonDays;
    private readonly ShakingKernel _kernel;

    internal ShakingField(Part[] parts, double[] horizonDays, ShakingKernel kernel)
    {
        _parts = parts;
        _horizonDays = horizonDays;
        _kernel = kernel;
    }

    /// <summary>Returns the probability of each intensity, for each horizon.</summary>
    public IReadOnlyList<ShakingChance> At(GeoPoint site)
    {
        var expected = Expected(site);
        var levels = ShakingKernel.Intensities;
        return [.. _horizonDays.SelectMany((_, horizon) => levels.Select((_, level) => ToProbability(expected, horizon, level)))];
    }

    /// <summary>Strong shaking is treated as a Poisson process. In truth it clusters, so a high probability is a little too high.</summary>
    internal ShakingChance ToProbability(in Matrix4x4 expected, int horizon, int level) => new(
        ShakingKernel.Intensities[level],
        _horizonDays[horizon],
        RegionForecast.Chance(expected[horizon, level]).ToSignificant(3),
        RegionForecast.Chance(expected[3, level] * _horizonDays[horizon]).ToSignificant(3));

    /// <summary>
    /// Returns the expected counts, with a row for each horizon and then one for a day at the long-term rate, and a column for each
    /// intensity.
    /// </summary>
    internal Matrix4x4 Expected(GeoPoint site)
    {
        var total = default(Matrix4x4);
        foreach (var part in _parts.Where(part => part.Reach.Contains(site)))
        {
            var sum = new Sum(part, _kernel.TableFor(part.Forecasts[0].Model), _kernel.Lattice);
            part.Sources.Around(site, _kernel.Method.RadiusKm, ref sum);
            total += sum.Total;
        }

        return total;
    }

    /// <summary>One region's sources, the box that they can shake, and the share of each cell that counts here.</summary>
    internal sealed record Part(SourceGrid Sources, GeoBox Reach, float[] Weights, IReadOnlyList<RegionForecast> Forecasts);

    private struct Sum(Part part, Vector4[] table, OffsetLattice lattice) : ISourceVisitor
    {
        private readonly float[] _weights = part.Weights;
        private readonly float[] _firstCounts = part.Forecasts[0].Counts;
        private readonly float[] _secondCounts = part.Forecasts[Math.Min(1, part.Forecasts.Count - 1)].Counts;
        private readonly float[] _thirdCounts = part.Forecasts[^1].Counts;
        private readonly float[] _longTermPerDay = part.Forecasts[0].Background.LongTermPerDay;
        private Vector4 _first;
        private Vector4 _second;
        private Vector4 _third;
        private Vector4 _longTerm;

        public readonly Matrix4x4 Total => Matrix4x4.Create(_first, _second, _third, _longTerm);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit(int cell, int classIndex, float alongKm, float acrossKm)
        {
            var probabilities = table[lattice.NodeAt(classIndex, alongKm, acrossKm)] * _weights[cell];
            _first += probabilities * _firstCounts[cell];
            _second += probabilities * _secondCounts[cell];
            _third += probabilities * _thirdCounts[cell];
            _longTerm += probabilities * _longTermPerDay[cell];
        }
    }
}
