namespace Aftershock.Models.Catalogs;

/// <summary>The half-open period from <paramref name="From"/> up to, but not including, <paramref name="To"/>.</summary>
/// <param name="From">The first instant inside.</param>
/// <param name="To">The first instant after.</param>
public readonly record struct TimeWindow(DateTimeOffset From, DateTimeOffset To)
{
    public double Days => (To - From).TotalDays;

    public bool Contains(DateTimeOffset time) => time >= From && time < To;

    /// <summary>Returns the same instants as disjoint, non-empty windows, oldest first.</summary>
    public static IReadOnlyList<TimeWindow> Union(IEnumerable<TimeWindow> windows)
    {
        var merged = new List<TimeWindow>();
        foreach (var window in windows.Where(w => w.To > w.From).OrderBy(w => w.From))
        {
            if (merged.Count == 0 || window.From > merged[^1].To)
            {
                merged.Add(window);
            }
            else if (window.To > merged[^1].To)
            {
                merged[^1] = merged[^1] with { To = window.To };
            }
        }

        return merged;
    }

    /// <summary>Returns the parts of this window that none of <paramref name="others"/> covers, oldest first.</summary>
    public IReadOnlyList<TimeWindow> Except(IEnumerable<TimeWindow> others)
    {
        var gaps = new List<TimeWindow>();
        var start = From;
        foreach (var other in Union(others))
        {
            gaps.Add(new TimeWindow(start, other.From < To ? other.From : To));
            if (other.To > start)
            {
                start = other.To;
            }
        }

        gaps.Add(new TimeWindow(start, To));
        return Union(gaps);
    }
}
