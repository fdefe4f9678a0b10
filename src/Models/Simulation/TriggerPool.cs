using System.Runtime.InteropServices;
using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Simulation;

/// <summary>Weak triggers, whose aftershocks are counted all together and then assigned to them at random.</summary>
internal sealed class TriggerPool
{
    private readonly List<UncertainTrigger> _triggers = [];
    private readonly List<double> _runningCounts = [];

    public double Expected { get; private set; }

    public void Add(UncertainTrigger trigger, double count)
    {
        Expected += count;
        _triggers.Add(trigger);
        _runningCounts.Add(Expected);
    }

    public UncertainTrigger Pick(Random random) =>
        _triggers[Arrays.CountBelow(CollectionsMarshal.AsSpan(_runningCounts), random.NextDouble() * Expected)];
}
