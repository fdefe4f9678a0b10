using System.Numerics;
using System.Runtime.CompilerServices;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Models.Hazard;

/// <summary>Some forecasts, ready to be asked for the shaking at any place. It never changes.</summary>
public sealed class ShakingField
{
    private readonly Part[] _parts;
    private readonly double[] _horizonDays;
    private readonly ShakingKernel _kernel;

    internal ShakingField(Part[] parts, double[] horizonDays, ShakingKernel kernel) =>
        (_parts, _horizonDays, _kernel) = (parts, horizonDays, kernel);

    /// <summary>For each horizon, each intensity.</summary>
    public IReadOnlyList<ShakingChance> At(GeoPoint site)
    {
        var expected = Expected(site);
        var levels = ShakingKernel.Intensities;
        return [.. _horizonDays.SelectMany((_, horizon) => levels.Select((_, level) => Chance(expected, horizon, level)))];
    }

    /// <summary>
    /// Strong shaking is taken to come as a Poisson process. In truth it clusters, so a high chance is a little too high.
    /// </summary>
    internal ShakingChance Chance(in Matrix4x4 expected, int horizon, int level) => new(
        ShakingKernel.Intensities[level],
        _horizonDays[horizon],
        RegionForecast.Chance(expected[horizon, level]).ToSignificant(3),
        RegionForecast.Chance(expected[3, level] * _horizonDays[horizon]).ToSignificant(3));

    /// <summary>A row for each horizon and then the long-term day; a column for each intensity.</summary>
    internal Matrix4x4 Expected(GeoPoint site)
    {
        var total = default(Matrix4x4);
        foreach (var part in _parts.Where(part => part.Reach.Contains(site)))
        {
            var sum = new Sum(part, _kernel.For(part.Forecasts[0].Model), _kernel.Lattice);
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
        private readonly float[] _usualPerDay = part.Forecasts[0].Background.LongTermPerDay;
        private Vector4 _first;
        private Vector4 _second;
        private Vector4 _third;
        private Vector4 _usual;

        public readonly Matrix4x4 Total => Matrix4x4.Create(_first, _second, _third, _usual);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit(int cell, int kind, float alongKm, float acrossKm)
        {
            var chances = table[lattice.NodeOf(kind, alongKm, acrossKm)] * _weights[cell];
            _first += chances * _firstCounts[cell];
            _second += chances * _secondCounts[cell];
            _third += chances * _thirdCounts[cell];
            _usual += chances * _usualPerDay[cell];
        }
    }
}
