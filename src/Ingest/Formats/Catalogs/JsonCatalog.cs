using System.Text.Json;
using Aftershock.Ingest.Formats.Bmkg;
using Aftershock.Ingest.Reports;

namespace Aftershock.Ingest.Formats.Catalogs;

/// <summary>Chooses the reader for a JSON catalogue.</summary>
internal static class JsonCatalog
{
    public static bool Recognises(JsonElement root) =>
        BmkgFeed.Recognises(root)
        || (root.Member("type") is { ValueKind: JsonValueKind.String } type && type.ValueEquals("Feature"))
        || (root.Member("features") ?? root.Member("geometry") ?? root.Member("data")?.Member("geometry")) is not null;

    public static ReportBatch Read(string name, JsonElement root, ReadOptions options) =>
        BmkgFeed.Recognises(root) ? BmkgFeed.Read(name, root, options) : new GeoJsonCatalog(name, options).Read(root);
}
