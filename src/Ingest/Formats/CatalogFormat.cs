namespace Aftershock.Ingest.Formats;

/// <summary>The formats in which a catalogue can be written. The names are the values of --format and of the API's format.</summary>
internal enum CatalogFormat
{
    Csv,
    Geojson,
    Quakeml,
}
