using System.Text.Json;
using Aftershock.Ingest.Reports;
using Aftershock.Models;

namespace Aftershock.Ingest.Formats.Catalogs;

/// <summary>Reads USGS's and EMSC's GeoJSON, a collection or a single feature, and point features with a time from elsewhere.</summary>
internal sealed class GeoJsonCatalog(string name, ReadOptions options)
{
    private readonly BatchBuilder _batch = new(name, options);
    private readonly TimeText _times = new(options.TimeZone);

    public ReportBatch Read(JsonElement root)
    {
        // USGS can answer 200 and put the real status in the body.
        if (root.Member("metadata") is { } metadata && metadata.Number("status") is { } status and not 200)
        {
            var reason = Excerpt.From(metadata.Text("error") ?? "no reason given", 200);
            throw new InvalidInputException($"it is USGS's error {status}: {reason}");
        }

        // EMSC's stream wraps each feature in an object that names the action.
        var isDeletion = root.Member("data") is not null && root.Text("action") == "delete";
        foreach (var (index, feature) in Features(root).Index())
        {
            try
            {
                Add(feature, isDeletion);
            }
            catch (InvalidInputException error)
            {
                error.NoteMagnitude(() => Magnitude(feature.Member("properties") ?? default));
                var id = feature.Member("id") is { ValueKind: JsonValueKind.String } ? feature.Text("id") : null;
                _batch.Skip("feature", index + 1, error, id);
            }
        }

        _batch.WarnOfAssumedZone(_times);
        return _batch.Take();
    }

    private static List<JsonElement> Features(JsonElement root)
    {
        if (root.Member("features") is { ValueKind: JsonValueKind.Array } array)
        {
            return [.. array.EnumerateArray()];
        }

        var single = root.Member("data") ?? root;
        var error = root.Member("error") is { ValueKind: JsonValueKind.String } text
            ? $", and says '{Excerpt.From(text.GetString()!, 200)}'"
            : "";
        return (single.Member("geometry") ?? single.Member("properties")) is not null
            ? [single]
            : throw new InvalidInputException(
                $"it is JSON but not a GeoJSON catalogue or a BMKG feed: it has no 'features', 'geometry' or 'Infogempa'{error}");
    }

    private static string Aliases(JsonElement properties, string? id) => string.Join(
        ',', (properties.Text("ids") ?? "").Split(',', StringSplitOptions.RemoveEmptyEntries).Except([id]).Order(StringComparer.Ordinal));

    /// <summary>The name as these properties spell it. A GIS keeps the capitals of the table that a layer was made from.</summary>
    private static string Spelling(JsonElement properties, string name) =>
        properties.ValueKind != JsonValueKind.Object || properties.TryGetProperty(name, out _)
            ? name
            : properties.EnumerateObject().Select(x => x.Name).FirstOrDefault(x => x.Equals(name, StringComparison.OrdinalIgnoreCase))
                ?? name;

    private static double? Magnitude(JsonElement properties) =>
        properties.Number(Spelling(properties, "mag")) ?? properties.Number(Spelling(properties, "magnitude"));

    private void Add(JsonElement feature, bool isDeletion)
    {
        var properties = feature.Member("properties") ?? throw JsonFields.Missing("properties");
        var id = feature.Text("id") ?? properties.Text("id") ?? properties.Text("unid");
        var agency = (properties.Member("net") ?? properties.Member("sig")) is not null ? Report.UsgsSource : null;
        var updatedAt = properties.Time("updated", _times) ?? properties.Time("lastupdate", _times);
        var type = _batch.Source(agency) == Report.UsgsSource
            ? properties.Text("type")
            : EventTypes.Normalize(properties.Text("eventType") ?? properties.Text("evtype"))
                ?? JsonEventMarks.EventType(properties);
        if (isDeletion || type == EventTypes.Withdrawn || "deleted".Equals(properties.Text("status"), StringComparison.OrdinalIgnoreCase))
        {
            var origin = id is null ? ReadOrigin(feature, properties) : OriginIfAny(feature, properties);
            _batch.Add(new Withdrawal(_batch.Source(agency), id, origin, updatedAt) { Aliases = Aliases(properties, id) });
            return;
        }

        var report = _batch.NewReport(agency, id, ReadOrigin(feature, properties));
        _batch.Add(report with
        {
            Aliases = Aliases(properties, report.Id),
            MagnitudeType = properties.Text("magType") ?? properties.Text("magnitudeType") ?? properties.Text("magtype"),
            Place = properties.Text("place") ?? properties.Text("flynn_region"),
            EventType = JsonEventMarks.IsTest(feature) || JsonEventMarks.IsTest(properties) ? EventTypes.Test : type,
            UpdatedAt = updatedAt,
        });
    }

    // Some deletions keep no origin, and the id is enough.
    private Origin? OriginIfAny(JsonElement feature, JsonElement properties)
    {
        try
        {
            return ReadOrigin(feature, properties);
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    /// <summary>
    /// USGS counts milliseconds, and some other writers seconds. A count this small would fall within months of January 1970,
    /// which USGS's events of that time show by having been updated decades later.
    /// </summary>
    private DateTimeOffset ReadTime(JsonElement properties)
    {
        const double Small = 1e10;
        var member = Spelling(properties, "time");
        return options.Source != Report.UsgsSource && properties.Member(member) is { ValueKind: JsonValueKind.Number } time
            && time.AsNumber("time") is > -Small and < Small
            && !(properties.Time("updated", _times)?.Year > 1971)
            ? DateTimeOffset.UnixEpoch.AddSeconds(time.GetDouble())
            : properties.Time(member, _times) ?? throw JsonFields.Missing("time");
    }

    private Origin ReadOrigin(JsonElement feature, JsonElement properties)
    {
        if (feature.Member("geometry")?.Member("coordinates") is not { ValueKind: JsonValueKind.Array } point || point.GetArrayLength() < 2)
        {
            throw new InvalidInputException("geometry is not a point with a longitude and a latitude");
        }

        // Outside USGS the third coordinate may be a height, so a depth that is named comes first.
        var depthKm = properties.Number("depthKm")
            ?? properties.Number(Spelling(properties, "depth"))
            ?? (point.GetArrayLength() > 2 ? point[2].AsNumber("depth") : null);
        return Origin.CreateValidated(
            ReadTime(properties),
            point[1].AsNumber("latitude") ?? throw JsonFields.Missing("latitude"),
            point[0].AsNumber("longitude") ?? throw JsonFields.Missing("longitude"),
            depthKm,
            Magnitude(properties));
    }
}
