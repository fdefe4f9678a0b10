using System.Collections.Immutable;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Numerics;
using Aftershock.Models.Operational;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Forecasts;

/// <summary>
/// Follows the operational model. A change touches the month on either side of it, and time touches only events that still learn.
/// The field is corrected whenever a learned productivity has moved by 2 percent from what it holds.
/// </summary>
internal sealed class AdaptiveProductivityTracker : ITriggerTracker
{
    private const double Tolerance = 0.02;
    private const int LargeLoad = 100;

    private readonly RegionModel _model;
    private readonly ParentProbabilityCalculator _tracer;
    private readonly double[] _coefficients;
    private readonly Dictionary<Earthquake, EventProductivityState> _accounts = [];
    private readonly SortedSet<Earthquake> _learning = new(Earthquake.ByTime);

    public AdaptiveProductivityTracker(RegionModel model)
    {
        _model = model;
        _tracer = model.Tracer;
        _coefficients = model.Operational!.Coefficients;
        var least = Typical(model.TriggerRange.MinMagnitude);
        var most = Typical(MagnitudeLaw.MaxMagnitude);
        Expansion = new OmoriExpansion(least.Slow.Omori, least.Prompt.Omori, most.Prompt.Omori);

        TriggerPair Typical(double magnitude) =>
            TriggerPair.Of(new ParentProbabilities(new Earthquake("", DateTimeOffset.UnixEpoch, default, null, magnitude), [], 0), _coefficients, _tracer);
    }

    public OmoriExpansion Expansion { get; }

    public IReadOnlyList<TimedTrigger> Enter(
        IReadOnlyList<(Earthquake Quake, int Sign)> entries, ImmutableSortedSet<Earthquake> held, DeterministicParallel workers)
    {
        var changes = new List<TimedTrigger>();
        var stretches = TimeWindow.Union(entries.Select(x => new TimeWindow(x.Quake.Time, x.Quake.Time.AddDays(ParentProbabilityCalculator.MemoryDays))));
        foreach (var (quake, _) in entries.Where(entry => entry.Sign < 0))
        {
            Close(quake, changes);
        }

        foreach (var stretch in stretches)
        {
            var events = Between(held, stretch.From.AddDays(-ParentProbabilityCalculator.MemoryDays), stretch.To);
            foreach (var lineage in _tracer.Trace(events, events.Count(quake => quake.Time < stretch.From), workers))
            {
                Open(lineage, changes);
            }
        }

        // A large load is settled here, on all threads. Otherwise that is left to the next forecast, which knows the time.
        if (entries.Count > LargeLoad && !held.IsEmpty)
        {
            changes.AddRange(Advance(held.Max!.Time, held.Max.Time));
        }

        return changes;
    }

    public IReadOnlyList<TimedTrigger> Advance(DateTimeOffset now, DateTimeOffset heardUntil)
    {
        var changes = new List<TimedTrigger>();
        var nowDays = Trigger.DaysOf(now);
        var heardUntilDays = Trigger.DaysOf(heardUntil);
        foreach (var quake in _learning)
        {
            var account = _accounts[quake];
            var factor = account.Source.GuardedFactor(account.Count, quake.Magnitude, nowDays, heardUntilDays);
            if (Math.Abs(account.Factor - factor) > Tolerance * factor)
            {
                changes.Add(new TimedTrigger(quake.Time, account.Source.Prompt.Times(factor - account.Factor)));
                account.Factor = factor;
            }
        }

        _learning.RemoveWhere(quake => (now - quake.Time).TotalDays > TriggerPair.SettledAfterDays);
        return changes;
    }

    public IReadOnlyList<TimedTrigger> Balance(ImmutableSortedSet<Earthquake> held) =>
        [.. held.Where(_accounts.ContainsKey).SelectMany(quake => _accounts[quake].Held(1))];

    private List<Earthquake> Between(ImmutableSortedSet<Earthquake> held, DateTimeOffset from, DateTimeOffset to)
    {
        var events = new List<Earthquake>();
        var range = _model.TriggerRange;
        var found = held.IndexOf(new Earthquake("", from, default, null, 0));
        for (var i = found < 0 ? ~found : found; i < held.Count && held[i].Time <= to; i++)
        {
            events.AddRange(range.Includes(held[i]) ? [held[i]] : []);
        }

        return events;
    }

    private void Open(ParentProbabilities lineage, List<TimedTrigger> changes)
    {
        var quake = lineage.Quake;
        var source = TriggerPair.Of(lineage, _coefficients, _tracer);
        if (_accounts.TryGetValue(quake, out var account))
        {
            Debit(account.Lineage);
            account.Revise(lineage, source);
        }
        else
        {
            _accounts[quake] = new EventProductivityState(lineage, source);
            changes.Add(new TimedTrigger(quake.Time, source.Slow));
        }

        _learning.Add(quake);
        foreach (var (parent, share) in _model.Range.Includes(quake) ? lineage.Parents : [])
        {
            _accounts[parent].Credit(quake, share);
            _learning.Add(parent);
        }
    }

    private void Close(Earthquake quake, List<TimedTrigger> changes)
    {
        if (_accounts.Remove(quake, out var account))
        {
            changes.AddRange(account.Held(-1));
            Debit(account.Lineage);
            _learning.Remove(quake);
        }
    }

    private void Debit(ParentProbabilities child)
    {
        foreach (var (parent, _) in child.Parents)
        {
            if (_accounts.TryGetValue(parent, out var account))
            {
                account.Debit(child.Quake);
                _learning.Add(parent);
            }
        }
    }
}
