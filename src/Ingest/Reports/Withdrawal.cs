namespace Aftershock.Ingest.Reports;

/// <summary>The deletion of a report by its source. USGS often gives only the origin of a deleted event, and no id.</summary>
public sealed record Withdrawal(string Source, string? Id, Origin? Origin, DateTimeOffset? UpdatedAt)
{
    /// <summary>The event's other ids, joined by commas. We may know it only by one of these.</summary>
    public string Aliases { get; init; } = "";

    internal string[] Ids => [.. Aliases.Split(',', StringSplitOptions.RemoveEmptyEntries).Prepend(Id).OfType<string>()];
}
