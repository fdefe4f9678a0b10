using Aftershock.Alerting.Hotspots;
using Aftershock.Alerting.Messages;

namespace Aftershock.Alerting;

/// <summary>The stored state of an alert.</summary>
/// <param name="Message">Its latest message.</param>
/// <param name="Zone">Every cell that any of its messages has named. A hotspot that flares up there again is the same alert.</param>
/// <param name="EasingSince">Since when the forecast has been below the level of the latest message.</param>
public sealed record Alert(AlertMessage Message, IReadOnlySet<WorldCell> Zone, DateTimeOffset? EasingSince = null)
{
    public bool IsOpen => Message.Kind is AlertKind.Raised or AlertKind.Updated;
}
