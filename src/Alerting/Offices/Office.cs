using Aftershock.Alerting.Rules;
using Aftershock.Models.Geography;

namespace Aftershock.Alerting.Offices;

/// <summary>What a disaster office wants to hear of. With neither codes nor areas, that is everything.</summary>
public sealed record Office(string Name)
{
    public const double DefaultReachKm = 100;

    /// <summary>Of provinces or regencies.</summary>
    public IReadOnlyList<string> Codes { get; init; } = [];

    public IReadOnlyList<Territory> Areas { get; init; } = [];

    /// <summary>An alert this near counts too, so that one offshore reaches the coast.</summary>
    public double ReachKm { get; init; } = DefaultReachKm;

    public AlertLevel LeastLevel { get; init; }

    /// <summary>The names of the rules whose alerts it wants. None means all.</summary>
    public IReadOnlyList<string> Rules { get; init; } = [];

    public bool WantsNotices { get; init; } = true;
}
