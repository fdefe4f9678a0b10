using System.Runtime.CompilerServices;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Aftershock.Models.Triggers;
using MathNet.Numerics.Distributions;

namespace Aftershock.Models.Simulation;

/// <summary>
/// Simulates one catalogue after another, for one thread. The first generation comes from the model's own triggers. Later ones follow its
/// classic parameters and its <see cref="Operational.OffspringFactors"/>.
/// </summary>
internal sealed class BranchingSimulator(SimulationInitialState state, Random random)
{
    /// <summary>A model with more than one aftershock for each event never stops by itself.</summary>
    public const int MaxEvents = 200_000;

    private readonly double _days = state.Horizon.TotalDays;
    private double _magnitudeFactor;

    public List<FutureEvent> Events { get; } = [];

    /// <returns>False if it stopped at <see cref="MaxEvents"/>.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Draw()
    {
        Events.Clear();
        _magnitudeFactor = DrawFactor(state.RelativeBDeviation);
        var quietCount = DrawFirstGeneration();
        var firstCount = Events.Count;
        var (quiet, busy) = state.Model.Offspring;

        var x = state.Model.Parameters;
        var omori = OmoriLaw.Density(x);
        for (var i = 0; i < Events.Count && Events.Count < MaxEvents; i++)
        {
            var (days, place, magnitude) = Events[i];
            var excess = magnitude - state.Magnitudes.MinMagnitude;
            var offspring = 1.0;
            if (i < firstCount)
            {
                offspring = i < quietCount ? quiet : busy;
            }

            var count = Count(offspring * x.Productivity(excess) * (1 - x.ShareAfter(_days - days)));
            if (count > 0)
            {
                AddChildren(new Trigger(state.StartDays + days, place, omori, new SpatialKernel(x.ScaleKm2(excess), x.Q)), count);
            }
        }

        return Events.Count < MaxEvents;
    }

    /// <returns>How many of them, at the start of the list, are not part of a sequence.</returns>
    private int DrawFirstGeneration()
    {
        for (var n = Count(state.Background.PerDay * _days * DrawFactor(state.BackgroundDeviation)); n > 0; n--)
        {
            Add(random.NextDouble() * _days, state.Background.Place(random));
        }

        var productivity = DrawFactor(state.ProductivityDeviation);
        DrawFrom(state.OldPool, productivity);
        var quietCount = Events.Count;
        DrawFrom(state.RecentPool, productivity);
        foreach (var (trigger, shape, count) in state.StrongTriggers)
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
        var sinceStart = parent.Days - state.StartDays;
        for (var n = 0; n < count && Events.Count < MaxEvents; n++)
        {
            var ageDays = parent.Omori.Quantile(Math.Max(0, -sinceStart), _days - sinceStart, random.NextDouble());
            var distanceKm = parent.Spatial.QuantileKm(random.NextDouble());
            if (distanceKm < Math.PI * GeoPoint.EarthRadiusKm)
            {
                Add(Math.Clamp(sinceStart + ageDays, 0, _days), parent.Place.Travel(distanceKm, Math.Tau * random.NextDouble()));
            }
        }
    }

    private void Add(double days, GeoPoint place)
    {
        var min = state.Magnitudes.MinMagnitude;
        var excess = (state.Magnitudes.MagnitudeAtShare(1 - random.NextDouble()) - min) * _magnitudeFactor;
        Events.Add(new FutureEvent(days, place, Math.Min(MagnitudeLaw.MaxMagnitude, min + excess)));
    }

    /// <summary>Draws a log-normal factor with a mean of 1.</summary>
    private double DrawFactor(double deviation) => Math.Exp(Normal.Sample(random, -deviation * deviation / 2, deviation));

    private int Count(double expected) =>
        expected > 0 ? Math.Min(MaxEvents, Poisson.Sample(random, Math.Min(2 * MaxEvents, expected))) : 0;
}
