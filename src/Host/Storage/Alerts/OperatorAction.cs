using Aftershock.Alerting.Offices;
using Aftershock.Alerting.Rules;
using Aftershock.Ingest.Association;

namespace Aftershock.Host.Storage;

/// <summary>Something that an operator did, as it is stored and as the API serves it. Times are from the monitor's clock.</summary>
internal sealed record OperatorAction(ActionKind Kind, string Operator, DateTimeOffset Time)
{
    public long Id { get; init; }

    public string? AlertId { get; init; }

    /// <summary>The alert's level at the time.</summary>
    public AlertLevel? Level { get; init; }

    public string? Office { get; init; }

    public string? Region { get; init; }

    public DateTimeOffset? Until { get; init; }

    public long? SilenceId { get; init; }

    public string? Comment { get; init; }

    public string? EventId { get; init; }

    /// <summary>The event's magnitude, time and source before the ruling, since its id alone tells a reader nothing.</summary>
    public string? Earthquake { get; init; }

    /// <summary>The event that a merge ended, or that a split made.</summary>
    public string? OtherEventId { get; init; }

    public OriginCorrection? Correction { get; init; }

    public string? MessageId { get; init; }

    public string? Destination { get; init; }

    public Silence ToSilence() =>
        new(Id, Operator, Time, Until!.Value, Comment) { AlertId = AlertId, Level = Level, Office = Office, Region = Region };
}
