using System.Collections.Immutable;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Numerics;
using Aftershock.Models.Operational;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Forecasts;

/// <summary>Tracks the triggers of the operational model, whose productivities are learned from aftershocks.</summary>
/// <remarks>
/// A change to the catalogue affects the month on either side of it, and the passing of time affects only events that still learn. The
/// field is corrected whenever a learned productivity differs by 2 percent from the one in the field.
/// It computes equation 1 on the grid of docs/methods/operational.md.
/// </remarks>
internal sealed class AdaptiveProductivityTracker : ITriggerTracker
{
    private const double Tolerance = 0.02;
    private const int LargeLoad = 100;

    private readonly RegionModel _model;
    private readonly ParentProbabilityCalculator _calculator;
    private readonly double[] _coefficients;
    private readonly Dictionary<Earthquake, EventProductivityState> _states = [];
    private readonly SortedSet<Earthquake> _learning = new(Earthquake.ByTime);

    public AdaptiveProductivityTracker(RegionModel model)
    {
        _model = model;
        _calculator = model.ParentCalculator;
        _coefficients = model.Operational!.Coefficients;
        var smallest = TriggerPair.Typical(model.TriggerRange.MinMagnitude, _coefficients, _calculator);
        var moderate = TriggerPair.Typical(6, _coefficients, _calculator);
        var largest = TriggerPair.Typical(MagnitudeLaw.MaxMagnitude, _coefficients, _calculator);
        Expansion = new OmoriExpansion(smallest.Slow.Omori, smallest.Prompt.Omori, moderate.Prompt.Omori, largest.Prompt.Omori);
    }

    public OmoriExpansion Expansion { get; }

    public IReadOnlyList<TimedTrigger> ApplyChanges(
        IReadOnlyList<(Earthquake Quake, int Sign)> entries, ImmutableSortedSet<Earthquake> catalog, DeterministicParallel workers)
    {
        var changes = new List<TimedTrigger>();
        const double MemoryDays = ParentProbabilityCalculator.MemoryDays;
        var intervals = TimeWindow.Union(entries.Select(x => new TimeWindow(x.Quake.Time, x.Quake.Time.AddDays(MemoryDays))));
        foreach (var (quake, _) in entries.Where(entry => entry.Sign < 0))
        {
            Remove(quake, changes);
        }

        foreach (var interval in intervals)
        {
            var events = Between(catalog, interval.From.AddDays(-MemoryDays), interval.To);
            foreach (var probabilities in _calculator.Compute(events, events.Count(quake => quake.Time < interval.From), workers))
            {
                AddOrUpdate(probabilities, changes);
            }

            UpdateRuptures(events, interval, changes);
        }

        // A large load learns its productivities here, on all threads. A small one leaves that to the next forecast, which knows the time.
        if (entries.Count > LargeLoad && !catalog.IsEmpty)
        {
            changes.AddRange(Advance(catalog.Max!.Time, catalog.Max.Time));
        }

        return changes;
    }

    public IReadOnlyList<TimedTrigger> Advance(DateTimeOffset now, DateTimeOffset receivedUntil)
    {
        var changes = new List<TimedTrigger>();
        var nowDays = Trigger.ToDays(now);
        var receivedUntilDays = Trigger.ToDays(receivedUntil);
        foreach (var quake in _learning)
        {
            var state = _states[quake];
            var factor = state.Triggers.ForecastFactor(state.OffspringCount, nowDays, receivedUntilDays);
            if (Math.Abs(state.Factor - factor) > Tolerance * factor)
            {
                changes.Add(new TimedTrigger(quake.Time, state.Triggers.Prompt.Times(factor - state.Factor)));
                state.Factor = factor;
            }
        }

        _learning.RemoveWhere(quake => (now - quake.Time).TotalDays > TriggerPair.SettledAfterDays);
        return changes;
    }

    public IReadOnlyList<TimedTrigger> AllTriggers(ImmutableSortedSet<Earthquake> catalog) =>
        [.. catalog.Where(_states.ContainsKey).SelectMany(quake => _states[quake].FieldTriggers(1))];

    private List<Earthquake> Between(ImmutableSortedSet<Earthquake> catalog, DateTimeOffset from, DateTimeOffset to)
    {
        var events = new List<Earthquake>();
        var range = _model.TriggerRange;
        var found = catalog.IndexOf(new Earthquake("", from, default, null, 0));
        for (var i = found < 0 ? ~found : found; i < catalog.Count && catalog[i].Time <= to; i++)
        {
            if (range.Includes(catalog[i]))
            {
                events.Add(catalog[i]);
            }
        }

        return events;
    }

    private void AddOrUpdate(ParentProbabilities probabilities, List<TimedTrigger> changes)
    {
        var quake = probabilities.Quake;
        var triggers = TriggerPair.Create(probabilities, _coefficients, _calculator);

        // Slow triggers act as a background, and there is none below the model's limit.
        triggers = triggers with { Slow = triggers.Slow.Times(_calculator.ShareInRange(quake)) };
        if (_states.TryGetValue(quake, out var state))
        {
            RemoveFromParents(state.Probabilities);
            changes.AddRange(state.Revise(probabilities, triggers));
        }
        else
        {
            _states[quake] = new EventProductivityState(probabilities, triggers);
            changes.Add(new TimedTrigger(quake.Time, triggers.Slow));
        }

        _learning.Add(quake);
        foreach (var (parent, share) in probabilities.Parents)
        {
            _states[parent].AddOffspring(quake, share);
            _learning.Add(parent);
        }
    }

    /// <summary>Estimates again each rupture whose first aftershocks the changes at the start of an interval may be among.</summary>
    private void UpdateRuptures(List<Earthquake> events, TimeWindow interval, List<TimedTrigger> changes)
    {
        var affected = new TimeWindow(
            interval.From.AddDays(-RuptureEstimator.LearningDays), interval.To.AddDays(-RuptureEstimator.LearningDays));
        for (var i = 0; i < events.Count && _calculator.HasRuptures; i++)
        {
            var quake = events[i];
            if (RuptureEstimator.AppliesTo(quake) && affected.Contains(quake.Time))
            {
                changes.AddRange(_states[quake].MoveTo(new RuptureTimeline(quake, events.Skip(i), _calculator).Latest));
                _learning.Add(quake);
            }
        }
    }

    private void Remove(Earthquake quake, List<TimedTrigger> changes)
    {
        if (_states.Remove(quake, out var state))
        {
            changes.AddRange(state.FieldTriggers(-1));
            RemoveFromParents(state.Probabilities);
            _learning.Remove(quake);
        }
    }

    private void RemoveFromParents(ParentProbabilities child)
    {
        foreach (var (parent, _) in child.Parents)
        {
            if (_states.TryGetValue(parent, out var state))
            {
                state.RemoveOffspring(child.Quake);
                _learning.Add(parent);
            }
        }
    }
}
