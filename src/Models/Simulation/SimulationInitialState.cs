using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Simulation;

/// <summary>What all continuations through one window start from.</summary>
internal sealed class SimulationInitialState
{
    // Triggers that expect less are drawn together: their doubts average out, and there are thousands.
    private const double LeastForOwnDraw = 0.05;

    // The children of an older trigger count as events on their own.
    private const double SequenceDays = 30;

    public SimulationInitialState(RegionModel model, BackgroundDraw background, IEnumerable<UncertainTrigger> triggers, double startDays, TimeSpan horizon)
    {
        Model = model;
        Magnitudes = model.MagnitudeLaw;
        Background = background;
        StartDays = startDays;
        Horizon = horizon;
        foreach (var (trigger, shape) in triggers)
        {
            var count = trigger.Count(startDays, startDays + horizon.TotalDays);
            var isYoung = startDays - trigger.Days < SequenceDays;
            if (isYoung && count >= LeastForOwnDraw)
            {
                Strong.Add((trigger, shape, count));
            }
            else if (count > 0)
            {
                (isYoung ? Young : Old).Add(trigger, count);
            }
        }

        // The error of a rate from N events, doubled for clustering. The generic one is the USGS's spread between sequences.
        var fitted = 2 / Math.Sqrt(Math.Max(4, model.Events));
        ProductivityDeviation = model.Origin == ModelOrigin.Generic ? 0.395 * Math.Log(10) : fitted;
        BackgroundDeviation = fitted * Math.Sqrt(Math.Clamp(model.LongTermFactor, 1, 4));
        RelativeSlopeDeviation = model.Magnitudes.Count > 0 ? model.Magnitudes.StandardError / model.Magnitudes.B : 0.05;
    }

    public RegionModel Model { get; }

    public MagnitudeLaw Magnitudes { get; }

    public BackgroundDraw Background { get; }

    public double StartDays { get; }

    public TimeSpan Horizon { get; }

    public List<(Trigger Trigger, double Shape, double Count)> Strong { get; } = [];

    public TriggerPool Young { get; } = new();

    public TriggerPool Old { get; } = new();

    /// <summary>Of the logarithm of a factor on all known triggers.</summary>
    public double ProductivityDeviation { get; }

    /// <summary>Of the logarithm of a factor on the background.</summary>
    public double BackgroundDeviation { get; }

    public double RelativeSlopeDeviation { get; }
}
