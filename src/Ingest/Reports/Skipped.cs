namespace Aftershock.Ingest.Reports;

/// <summary>A skipped record: a row, feature or message that could not be used, and the reason.</summary>
public sealed record Skipped(string Where, string Reason);
