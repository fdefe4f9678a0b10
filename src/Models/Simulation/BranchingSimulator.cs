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
    /// <summary>It bounds the memory of one catalogue.</summary>
    public const int MaxEvents = 200_000;

    private readonly double _days = state.Horizon.TotalDays;

    // For each event, its direct aftershocks over unlimited time.
    private readonly List<double> _productivities = [];
    private double _magnitudeFactor;

    public List<FutureEvent> Events { get; } = [];

    /// <returns>False if it stopped at <see cref="MaxEvents"/>.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Draw()
    {
        Events.Clear();
        _productivities.Clear();
        DrawFirstGeneration();
        var x = state.Model.Parameters;
        var omori = OmoriLaw.Density(x);
        for (var i = 0; i < Events.Count && Events.Count < MaxEvents; i++)
        {
            var (days, place, magnitude) = Events[i];
            var count = Count(_productivities[i] * (1 - x.ShareAfter(_days - days)));
            if (count > 0)
            {
                var spatial = new SpatialKernel(x.ScaleKm2(magnitude - state.Magnitudes.MinMagnitude), x.Q);
                AddChildren(new Trigger(state.StartDays + days, place, omori, spatial), count, state.Future.LaterFactor);
            }
        }

        return Events.Count < MaxEvents;
    }

    private void DrawFirstGeneration()
    {
        var (quiet, busy) = state.Model.Offspring;
        _magnitudeFactor = DrawFactor(state.RelativeBDeviation);
        var backgroundCount = state.Background.PerDay * state.BackgroundFactor * _days;
        for (var n = Count(backgroundCount * DrawFactor(state.BackgroundDeviation)); n > 0; n--)
        {
            Add(random.NextDouble() * _days, state.Background.Place(random), quiet);
        }

        var productivity = DrawFactor(state.ProductivityDeviation);
        DrawFrom(state.OldPool, productivity, quiet);

        // All that follows is part of a sequence.
        var spread = state.Spread;
        productivity *= DrawFactor(spread.LogProductivity);
        _magnitudeFactor *= DrawFactor(spread.LogB);
        var decayChange = Normal.Sample(random, 0, spread.Decay);
        DrawFrom(state.RecentPool, productivity, busy);
        foreach (var strong in state.StrongTriggers)
        {
            var (trigger, shape) = strong.Source;
            var own = double.IsFinite(shape) ? Gamma.Sample(random, shape, shape) : 1;
            var count = Count(productivity * own * strong.CountWith(decayChange, spread.Decay));
            var omori = trigger.Omori with { P = trigger.Omori.P + decayChange };
            AddChildren(trigger with { Omori = omori }, count, busy * strong.Source.DepthFactor);
        }
    }

    private void DrawFrom(TriggerPool pool, double productivity, double offspringFactor)
    {
        for (var n = Count(productivity * pool.Expected); n > 0; n--)
        {
            var parent = pool.Pick(random);
            AddChildren(parent.Trigger, 1, offspringFactor * parent.DepthFactor);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddChildren(Trigger parent, int count, double offspringFactor)
    {
        var sinceStart = parent.Days - state.StartDays;
        for (var n = 0; n < count && Events.Count < MaxEvents; n++)
        {
            var ageDays = parent.Omori.Quantile(Math.Max(0, -sinceStart), _days - sinceStart, random.NextDouble());
            var distanceKm = parent.Spatial.QuantileKm(random.NextDouble());
            if (distanceKm < Math.PI * GeoPoint.EarthRadiusKm)
            {
                var place = parent.Spatial.PlaceAt(parent.Place, distanceKm, Math.Tau * random.NextDouble());
                Add(Math.Clamp(sinceStart + ageDays, 0, _days), place, offspringFactor);
            }
        }
    }

    private void Add(double days, GeoPoint place, double offspringFactor)
    {
        var min = state.Magnitudes.MinMagnitude;
        var usual = state.Magnitudes.MagnitudeAtShare(1 - random.NextDouble());
        Events.Add(new FutureEvent(days, place, Math.Min(MagnitudeLaw.MaxMagnitude, min + ((usual - min) * _magnitudeFactor))));

        // The magnitude under the usual b decides the productivity. Otherwise a catalogue that drew a low b would run away.
        _productivities.Add(offspringFactor * state.Future.Productivity(usual));
    }

    /// <summary>Draws a log-normal factor with a mean of 1.</summary>
    private double DrawFactor(double deviation) => Math.Exp(Normal.Sample(random, -deviation * deviation / 2, deviation));

    private int Count(double expected) =>
        expected > 0 ? Math.Min(MaxEvents, Poisson.Sample(random, Math.Min(2 * MaxEvents, expected))) : 0;
}
