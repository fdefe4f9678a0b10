namespace Aftershock.Host.Tests.BadDays;

/// <summary>Counts what happened, to show that the checks had something to check.</summary>
internal sealed class Tally
{
    private readonly Dictionary<(string Group, string Name), int> _counts = [];

    public int this[string group, string name] => _counts.GetValueOrDefault((group, name));

    public IEnumerable<(string Group, string Counts)> Groups => _counts
        .OrderBy(pair => pair.Key)
        .GroupBy(pair => pair.Key.Group, pair => $"{pair.Key.Name} {pair.Value:N0}")
        .Select(group => (group.Key, string.Join(", ", group)));

    public void Add(string group, string name, int count = 1) => _counts[(group, name)] = this[group, name] + count;
}
