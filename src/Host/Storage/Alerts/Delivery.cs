namespace Aftershock.Host.Storage;

/// <summary>One message at one destination. <c>closedAt</c> is when it was delivered, or skipped for <c>supersededBy</c>.</summary>
internal sealed record Delivery(
    string Recipient, string Destination, DateTimeOffset? ClosedAt, string? SupersededBy, int Failures, string? Error)
{
    public string State => this switch
    {
        { SupersededBy: not null } => "superseded",
        { ClosedAt: not null } => "delivered",
        _ => "waiting",
    };
}
