using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Simulation;

/// <summary>What all simulated catalogues of one window start from.</summary>
internal sealed class SimulationInitialState
{
    // Triggers that expect fewer events are drawn together. Their uncertainties average out, and there are thousands of them.
    private const double MinCountForOwnDraw = 0.05;

    // The offspring of an older trigger count as isolated events.
    private const double SequenceDays = 30;

    private const double MaxOperationalDeviation = 0.3;

    public SimulationInitialState(
        RegionModel model, BackgroundSampler background, IEnumerable<UncertainTrigger> triggers, double startDays, TimeSpan horizon)
    {
        Model = model;
        Magnitudes = model.MagnitudeLaw;
        Background = background;
        StartDays = startDays;
        Horizon = horizon;
        Future = new FutureTriggering(model, horizon);
        Spread = model.Operational is null ? SequenceSpread.None : SequenceSpread.Worldwide;
        var endDays = startDays + horizon.TotalDays;
        foreach (var trigger in triggers)
        {
            var count = trigger.Trigger.Count(startDays, endDays);
            var isRecent = startDays - trigger.Trigger.Days < SequenceDays;
            if (isRecent && count >= MinCountForOwnDraw)
            {
                StrongTriggers.Add(StrongTrigger.From(trigger, startDays, endDays));
            }
            else if (count > 0)
            {
                var pool = isRecent ? RecentPool : OldPool;
                pool.Add(trigger, count);
            }
        }

        // This is the error of a rate from N events, doubled for clustering. An operational model has the worldwide priors to fall back on,
        // and a generic classic one takes the USGS's spread between sequences.
        var fitted = 2 / Math.Sqrt(Math.Max(4, model.Events));
        ProductivityDeviation = model switch
        {
            { Operational: not null } => Math.Min(fitted, MaxOperationalDeviation),
            { Origin: ModelOrigin.Generic } => 0.395 * Math.Log(10),
            _ => fitted,
        };
        BackgroundDeviation = fitted * Math.Sqrt(Math.Clamp(model.LongTermFactor, 1, 4));
        RelativeBDeviation = model.Magnitudes.Count > 0 ? model.Magnitudes.StandardError / model.Magnitudes.B : 0.05;
    }

    public RegionModel Model { get; }

    public MagnitudeLaw Magnitudes { get; }

    public BackgroundSampler Background { get; }

    public double StartDays { get; }

    public TimeSpan Horizon { get; }

    public FutureTriggering Future { get; }

    public SequenceSpread Spread { get; }

    /// <summary>The level of the background, where it has changed since the model was fitted.</summary>
    public double BackgroundFactor { get; init; } = 1;

    public List<StrongTrigger> StrongTriggers { get; } = [];

    public TriggerPool RecentPool { get; } = new();

    public TriggerPool OldPool { get; } = new();

    /// <summary>The standard deviation of the logarithm of a factor on all known triggers.</summary>
    public double ProductivityDeviation { get; }

    /// <summary>The standard deviation of the logarithm of a factor on the background.</summary>
    public double BackgroundDeviation { get; }

    public double RelativeBDeviation { get; }
}
