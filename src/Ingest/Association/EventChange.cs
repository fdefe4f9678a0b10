namespace Aftershock.Ingest.Association;

/// <summary>An event added, revised or deleted.</summary>
public sealed record EventChange(CatalogEvent? Before, CatalogEvent? After);
