namespace Aftershock.Host.Tests.BadDays;

internal sealed record FailedEpisode(int Seed, IReadOnlyList<Violation> Violations, string Timeline)
{
    public string Summary => string.Join('\n', Violations.Select(violation => $"seed {Seed}: {violation}"));

    public override string ToString() =>
        $"{Summary}\n\n{Timeline}\n\nTo run this episode again, give the benchmarks: bad-days {Scenario.Days} {Seed}";
}
