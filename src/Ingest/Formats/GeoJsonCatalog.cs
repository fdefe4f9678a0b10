using System.Text.Json;
using Aftershock.Ingest.Reports;
using Aftershock.Models;

namespace Aftershock.Ingest.Formats;

/// <summary>
/// Reads USGS's GeoJSON, a collection or a single feature, and point features with a time and a magnitude from elsewhere.
/// </summary>
internal sealed class GeoJsonCatalog(string fileName, TimeText times, DateTimeOffset? now)
{
    private readonly List<Report> _reports = [];
    private readonly List<Withdrawal> _withdrawals = [];
    private readonly List<Skipped> _skipped = [];

    /// <summary>Set for a reply of USGS itself; a file's features are taken for USGS's when they have its members.</summary>
    public bool FromUsgs { get; init; }

    public ReportBatch Read(JsonElement root)
    {
        // USGS can answer 200 and put the real status in the body.
        if (root.Member("metadata") is { } metadata && metadata.Number("status") is { } status and not 200)
        {
            throw new InvalidInputException($"it is USGS's error {status}: {Excerpt.Of(metadata.Text("error") ?? "no reason given", 200)}");
        }

        IEnumerable<JsonElement> features = root.Member("features") is { ValueKind: JsonValueKind.Array } array ? array.EnumerateArray()
            : root.Member("geometry") is not null ? [root]
            : throw new InvalidInputException("it is JSON but not a GeoJSON catalogue: it has neither 'features' nor 'geometry'");
        foreach (var (index, feature) in features.Index())
        {
            try
            {
                Add(feature);
            }
            catch (InvalidInputException error)
            {
                _skipped.Add(new Skipped($"{fileName} feature {index + 1}", error.Message));
            }
        }

        return new ReportBatch { Reports = _reports, Withdrawals = _withdrawals, Skipped = _skipped };
    }

    private static string Aliases(JsonElement properties, string? id) => string.Join(
        ',', (properties.Text("ids") ?? "").Split(',', StringSplitOptions.RemoveEmptyEntries).Except([id]).Order(StringComparer.Ordinal));

    private void Add(JsonElement feature)
    {
        var properties = feature.Member("properties") ?? throw JsonFields.Missing("properties");
        var id = feature.Text("id") ?? properties.Text("id");
        var isUsgs = FromUsgs || properties.Member("net") is not null || properties.Member("sig") is not null;
        var source = isUsgs ? Report.UsgsSource : FileIdentity.Source(fileName);
        var updatedAt = properties.Time("updated", times);
        if (string.Equals(properties.Text("status"), "deleted", StringComparison.OrdinalIgnoreCase))
        {
            _withdrawals.Add(new Withdrawal(source, id, id is null ? ReadOrigin(feature, properties) : null, updatedAt)
            {
                Aliases = Aliases(properties, id),
            });
            return;
        }

        var origin = ReadOrigin(feature, properties);
        id = isUsgs && id is not null ? id : FileIdentity.Id(id, origin);
        _reports.Add(new Report(source, id, now is { } limit ? origin.NotAfter(limit) : origin)
        {
            Aliases = Aliases(properties, id),
            MagnitudeType = properties.Text("magType") ?? properties.Text("magnitudeType"),
            Place = properties.Text("place"),
            EventType = isUsgs ? properties.Text("type") : properties.Text("eventType"),
            UpdatedAt = updatedAt,
        });
    }

    /// <summary>
    /// USGS counts milliseconds, and some other writers seconds. A count this small would fall within months of January 1970,
    /// which USGS's events of that time show by having been updated decades later.
    /// </summary>
    private DateTimeOffset ReadTime(JsonElement properties)
    {
        const double Small = 1e10;
        return !FromUsgs && properties.Member("time") is { ValueKind: JsonValueKind.Number } time
            && time.AsNumber("time") is > -Small and < Small
            && !(properties.Time("updated", times)?.Year > 1971)
            ? DateTimeOffset.UnixEpoch.AddSeconds(time.GetDouble())
            : properties.Time("time", times) ?? throw JsonFields.Missing("time");
    }

    private Origin ReadOrigin(JsonElement feature, JsonElement properties)
    {
        if (feature.Member("geometry")?.Member("coordinates") is not { ValueKind: JsonValueKind.Array } point || point.GetArrayLength() < 2)
        {
            throw new InvalidInputException("geometry is not a point with a longitude and a latitude");
        }

        // Outside USGS the third coordinate may be a height, so a depth that is named comes first.
        var depthKm =
            properties.Number("depthKm") ?? properties.Number("depth") ?? (point.GetArrayLength() > 2 ? point[2].AsNumber("depth") : null);
        return Origin.Checked(
            ReadTime(properties),
            point[1].AsNumber("latitude") ?? throw JsonFields.Missing("latitude"),
            point[0].AsNumber("longitude") ?? throw JsonFields.Missing("longitude"),
            depthKm,
            properties.Number("mag") ?? properties.Number("magnitude"));
    }
}
