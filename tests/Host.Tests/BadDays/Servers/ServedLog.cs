namespace Aftershock.Host.Tests.BadDays;

/// <summary>What the agencies have told the monitor while it could store it. The checks hold the monitor to this.</summary>
internal sealed class ServedLog(Scenario scenario, TimeProvider clock)
{
    private readonly Dictionary<Publication, DateTimeOffset> _firstServedAt = new(ReferenceEqualityComparer.Instance);
    private readonly List<(DateTimeOffset ServedAt, DateTimeOffset CurrentAt)> _completeLists = [];

    public Func<bool> CanMonitorStore { get; set; }

    public void Record(IEnumerable<Publication> publications)
    {
        foreach (var publication in CanMonitorStore() ? publications : [])
        {
            _firstServedAt.TryAdd(publication, clock.GetUtcNow());
        }
    }

    /// <summary>Notes a truthful list of the newest earthquakes, as they stood at <paramref name="currentAt"/>.</summary>
    public void RecordCompleteList(Party agency, DateTimeOffset currentAt)
    {
        if (agency == scenario.CompleteAgency)
        {
            _completeLists.Add((clock.GetUtcNow(), currentAt));
        }
    }

    /// <summary>A restore loses what was served since the backup.</summary>
    public void ForgetSince(DateTimeOffset time)
    {
        foreach (var (publication, _) in _firstServedAt.Where(pair => pair.Value >= time))
        {
            _firstServedAt.Remove(publication);
        }
    }

    public IEnumerable<Publication> ServedBy(DateTimeOffset time) => _firstServedAt.Where(pair => pair.Value <= time).Select(x => x.Key);

    public TimeSpan DataAgeAt(DateTimeOffset time) =>
        time - _completeLists.Where(list => list.ServedAt <= time).Select(list => list.CurrentAt).Append(Scenario.Start).Max();
}
