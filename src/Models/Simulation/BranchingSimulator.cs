using System.Runtime.CompilerServices;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Aftershock.Models.Triggers;
using MathNet.Numerics.Distributions;

namespace Aftershock.Models.Simulation;

/// <summary>
/// Draws one continuation after another, for one thread. The first generation comes from the model's own triggers. Later ones follow
/// its classic parameters and its <see cref="Operational.OffspringFactors"/>.
/// </summary>
internal sealed class BranchingSimulator(SimulationInitialState seeds, Random random)
{
    /// <summary>A model with more than one aftershock for each event never stops by itself.</summary>
    public const int MostEvents = 200_000;

    private readonly double _days = seeds.Horizon.TotalDays;
    private double _slopeFactor;

    public List<FutureEvent> Events { get; } = [];

    /// <returns>False if it was cut short.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Draw()
    {
        Events.Clear();
        _slopeFactor = Factor(seeds.RelativeSlopeDeviation);
        var quietCount = DrawFirstGeneration();
        var firstCount = Events.Count;
        var (quiet, busy) = seeds.Model.Offspring;

        var x = seeds.Model.Parameters;
        var omori = OmoriLaw.Density(x);
        for (var i = 0; i < Events.Count && Events.Count < MostEvents; i++)
        {
            var (days, place, magnitude) = Events[i];
            var excess = magnitude - seeds.Magnitudes.MinMagnitude;
            var offspring = i < quietCount ? quiet : i < firstCount ? busy : 1;
            if (Count(offspring * x.Productivity(excess) * (1 - x.ShareAfter(_days - days))) is > 0 and var count)
            {
                AddChildren(new Trigger(seeds.StartDays + days, place, omori, new SpatialKernel(x.ScaleKm2(excess), x.Q)), count);
            }
        }

        return Events.Count < MostEvents;
    }

    /// <returns>How many of them, at the start of the list, are not part of a sequence.</returns>
    private int DrawFirstGeneration()
    {
        for (var n = Count(seeds.Background.PerDay * _days * Factor(seeds.BackgroundDeviation)); n > 0; n--)
        {
            Add(random.NextDouble() * _days, seeds.Background.Place(random));
        }

        var productivity = Factor(seeds.ProductivityDeviation);
        DrawFrom(seeds.Old, productivity);
        var quietCount = Events.Count;
        DrawFrom(seeds.Young, productivity);
        foreach (var (trigger, shape, count) in seeds.Strong)
        {
            AddChildren(trigger, Count(productivity * count * (double.IsFinite(shape) ? Gamma.Sample(random, shape, shape) : 1)));
        }

        return quietCount;
    }

    private void DrawFrom(TriggerPool pool, double productivity)
    {
        for (var n = Count(productivity * pool.Expected); n > 0; n--)
        {
            AddChildren(pool.Pick(random), 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddChildren(Trigger parent, int count)
    {
        var sinceStart = parent.Days - seeds.StartDays;
        for (var n = 0; n < count && Events.Count < MostEvents; n++)
        {
            var ageDays = parent.Omori.Quantile(Math.Max(0, -sinceStart), _days - sinceStart, random.NextDouble());
            var distanceKm = parent.Distance.QuantileKm(random.NextDouble());
            if (distanceKm < Math.PI * GeoPoint.EarthRadiusKm)
            {
                Add(Math.Clamp(sinceStart + ageDays, 0, _days), parent.Place.Travel(distanceKm, Math.Tau * random.NextDouble()));
            }
        }
    }

    private void Add(double days, GeoPoint place)
    {
        var least = seeds.Magnitudes.MinMagnitude;
        var excess = (seeds.Magnitudes.Reached(1 - random.NextDouble()) - least) * _slopeFactor;
        Events.Add(new FutureEvent(days, place, Math.Min(MagnitudeLaw.MaxMagnitude, least + excess)));
    }

    /// <summary>Log-normal, with a mean of 1.</summary>
    private double Factor(double deviation) => Math.Exp(Normal.Sample(random, -deviation * deviation / 2, deviation));

    private int Count(double expected) =>
        expected > 0 ? Math.Min(MostEvents, Poisson.Sample(random, Math.Min(2 * MostEvents, expected))) : 0;
}
