using Aftershock.Alerting.Rules;

namespace Aftershock.Alerting.Offices;

/// <summary>
/// The recipients already notified on the subject (<c>Told</c>), the highest level approved for it, and the silences in force.
/// </summary>
public sealed record RoutingState(IReadOnlySet<string> Told, AlertLevel? Approved, IReadOnlyList<Silence> Silences);
