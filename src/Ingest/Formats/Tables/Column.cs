namespace Aftershock.Ingest.Formats.Tables;

/// <summary>What a table's column can hold.</summary>
internal enum Column
{
    Time,
    Date,
    Year,
    Month,
    Day,
    Hour,
    Minute,
    Second,
    Zone,
    AnyZone,
    Latitude,
    Longitude,
    Depth,
    Magnitude,
    MagnitudeType,
    Id,
    Network,
    Updated,
    Place,
    EventType,
    AnyType,
    Status,
    CatalogId,
}
