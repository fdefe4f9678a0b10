using Aftershock.Alerting.Rules;
using Aftershock.Models.Geography;

namespace Aftershock.Alerting.Offices;

/// <summary>A disaster office, and the messages that it wants. With neither codes nor areas, it gets those of every place.</summary>
public sealed record Office(string Name)
{
    public const double DefaultReachKm = 100;

    /// <summary>The codes of its provinces or regencies.</summary>
    public IReadOnlyList<string> Codes { get; init; } = [];

    public IReadOnlyList<Territory> Areas { get; init; } = [];

    /// <summary>An alert this near counts too, so that one offshore reaches the coast.</summary>
    public double ReachKm { get; init; } = DefaultReachKm;

    public AlertLevel LeastLevel { get; init; }

    /// <summary>The names of the rules whose alerts it wants. None means all.</summary>
    public IReadOnlyList<string> Rules { get; init; } = [];

    public bool WantsNotices { get; init; } = true;
}
