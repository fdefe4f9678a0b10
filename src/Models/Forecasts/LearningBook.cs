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
internal sealed class LearningBook : ITriggerBook
{
    private const double Tolerance = 0.02;
    private const int LargeLoad = 100;

    private readonly RegionModel _model;
    private readonly LineageTracer _tracer;
    private readonly double[] _coefficients;
    private readonly Dictionary<Earthquake, Account> _accounts = [];
    private readonly SortedSet<Earthquake> _learning = new(Earthquake.ByTime);

    public LearningBook(RegionModel model)
    {
        (_model, _tracer, _coefficients) = (model, model.Tracer, model.Operational!.Coefficients);
        var (least, most) = (Typical(model.TriggerRange.MinMagnitude), Typical(MagnitudeLaw.MaxMagnitude));
        Expansion = new OmoriExpansion(least.Slow.Omori, least.Prompt.Omori, most.Prompt.Omori);

        Source Typical(double magnitude) =>
            Source.Of(new Lineage(new Earthquake("", DateTimeOffset.UnixEpoch, default, null, magnitude), [], 0), _coefficients, _tracer);
    }

    public OmoriExpansion Expansion { get; }

    public IReadOnlyList<FieldSource> Enter(
        IReadOnlyList<(Earthquake Quake, int Sign)> entries, ImmutableSortedSet<Earthquake> held, Workers workers)
    {
        var changes = new List<FieldSource>();
        var stretches = TimeWindow.Union(entries.Select(x => new TimeWindow(x.Quake.Time, x.Quake.Time.AddDays(LineageTracer.MemoryDays))));
        foreach (var (quake, _) in entries.Where(entry => entry.Sign < 0))
        {
            Close(quake, changes);
        }

        foreach (var stretch in stretches)
        {
            var events = Between(held, stretch.From.AddDays(-LineageTracer.MemoryDays), stretch.To);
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

    public IReadOnlyList<FieldSource> Advance(DateTimeOffset now, DateTimeOffset heardUntil)
    {
        var (changes, nowDays, heardUntilDays) = (new List<FieldSource>(), Trigger.DaysOf(now), Trigger.DaysOf(heardUntil));
        foreach (var quake in _learning)
        {
            var account = _accounts[quake];
            var factor = account.Source.GuardedFactor(account.Count, quake.Magnitude, nowDays, heardUntilDays);
            if (Math.Abs(account.Factor - factor) > Tolerance * factor)
            {
                changes.Add(new FieldSource(quake.Time, account.Source.Prompt.Times(factor - account.Factor)));
                account.Factor = factor;
            }
        }

        _learning.RemoveWhere(quake => (now - quake.Time).TotalDays > Source.SettledAfterDays);
        return changes;
    }

    public IReadOnlyList<FieldSource> Balance(ImmutableSortedSet<Earthquake> held) =>
        [.. held.Where(_accounts.ContainsKey).SelectMany(quake => _accounts[quake].Held(1))];

    private List<Earthquake> Between(ImmutableSortedSet<Earthquake> held, DateTimeOffset from, DateTimeOffset to)
    {
        var (events, range) = (new List<Earthquake>(), _model.TriggerRange);
        var found = held.IndexOf(new Earthquake("", from, default, null, 0));
        for (var i = found < 0 ? ~found : found; i < held.Count && held[i].Time <= to; i++)
        {
            events.AddRange(range.Includes(held[i]) ? [held[i]] : []);
        }

        return events;
    }

    private void Open(Lineage lineage, List<FieldSource> changes)
    {
        var (quake, source) = (lineage.Quake, Source.Of(lineage, _coefficients, _tracer));
        if (_accounts.TryGetValue(quake, out var account))
        {
            Debit(account.Lineage);
            account.Revise(lineage, source);
        }
        else
        {
            _accounts[quake] = new Account(lineage, source);
            changes.Add(new FieldSource(quake.Time, source.Slow));
        }

        _learning.Add(quake);
        foreach (var (parent, share) in _model.Range.Includes(quake) ? lineage.Parents : [])
        {
            _accounts[parent].Credit(quake, share);
            _learning.Add(parent);
        }
    }

    private void Close(Earthquake quake, List<FieldSource> changes)
    {
        if (_accounts.Remove(quake, out var account))
        {
            changes.AddRange(account.Held(-1));
            Debit(account.Lineage);
            _learning.Remove(quake);
        }
    }

    private void Debit(Lineage child)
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
