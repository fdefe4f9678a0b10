namespace Aftershock.Host.Storage;

/// <summary>
/// One message at one destination. <c>closedAt</c> is when it was delivered, refused for good, dropped by an operator, or skipped for
/// <c>supersededBy</c>.
/// </summary>
internal sealed record Delivery(
    string Recipient, string Destination, DateTimeOffset? ClosedAt, string? SupersededBy, int Failures, string? Error)
{
    internal bool IsRefused { get; init; }

    internal bool IsDropped { get; init; }

    public string State => this switch
    {
        { IsDropped: true } => "dropped",
        { IsRefused: true } => "refused",
        { SupersededBy: not null } => "superseded",
        { ClosedAt: not null } => "delivered",
        _ => "waiting",
    };
}
