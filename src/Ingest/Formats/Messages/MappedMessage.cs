using System.Globalization;
using System.Text.Json;
using Aftershock.Ingest.Reports;
using Aftershock.Models;

namespace Aftershock.Ingest.Formats.Messages;

/// <summary>One JSON object read through a field mapping.</summary>
internal sealed class MappedMessage(JsonElement message, FieldMapping fields)
{
    public ReportBatch Read(string source, DateTimeOffset now)
    {
        try
        {
            return ToBatch(source, now);
        }
        catch (InvalidInputException error)
        {
            error.NoteMagnitude(() => JsonEventMarks.IsTest(message) ? null : Number(fields.Magnitude, "magnitude"));
            throw;
        }
    }

    private ReportBatch ToBatch(string source, DateTimeOffset now)
    {
        var id = fields.Id is null ? null : Text(fields.Id) ?? throw JsonFields.Missing(fields.Id);
        var type = EventType();
        if (IsDeleted() || type == EventTypes.Withdrawn)
        {
            return new ReportBatch { Withdrawals = [new Withdrawal(source, id, id is null ? ReadOrigin() : null, UpdatedAt())] };
        }

        var origin = ReadOrigin().EnsureNotInFuture(now);
        var report = new Report(source, id ?? FileIdentity.Id(null, origin), origin)
        {
            MagnitudeType = Text(fields.MagnitudeType),
            Place = Text(fields.Place),
            EventType = type,
            UpdatedAt = UpdatedAt(),
        };
        return new ReportBatch { Reports = [InputLimits.ShortenNames(report)] };
    }

    private bool IsDeleted() => At(fields.Deleted) switch
    {
        { ValueKind: JsonValueKind.True } => true,
        null or { ValueKind: JsonValueKind.False } => false,
        { } other => throw JsonFields.WrongKind(fields.Deleted, other, "true or false"),
    };

    /// <summary>The marks are at the top of the message, or in the object that holds the time.</summary>
    private string? EventType()
    {
        var nested = fields.Time.LastIndexOf('.') is var dot and > 0 ? At(fields.Time[..dot]) : null;
        return JsonEventMarks.IsTest(message)
            ? EventTypes.Test
            : JsonEventMarks.EventType(nested ?? default) ?? JsonEventMarks.EventType(message);
    }

    private Origin ReadOrigin() => Origin.CreateValidated(
        Time(fields.Time) ?? throw JsonFields.Missing(fields.Time),
        Number(fields.Latitude, "latitude") ?? throw JsonFields.Missing(fields.Latitude),
        Number(fields.Longitude, "longitude") ?? throw JsonFields.Missing(fields.Longitude),
        (Number(fields.Depth, "depth") ?? Number("depth", "depth")) * fields.KmPerDepthUnit,
        Number(fields.Magnitude, "magnitude") ?? throw JsonFields.Missing(fields.Magnitude));

    // The update time only orders revisions, so one in an unexpected form must not make the report fail.
    private DateTimeOffset? UpdatedAt()
    {
        try
        {
            return Time(fields.Updated);
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    private DateTimeOffset? Time(string path)
    {
        if (At(path) is not { } value)
        {
            return null;
        }

        // Seconds and milliseconds since 1970 cannot be told apart, and a wrong guess would file the event in 1970.
        if (fields.TimeUnit == TimeUnit.Iso)
        {
            return value.ValueKind == JsonValueKind.String
                ? new TimeText(fields.TimeZone).Parse(value.GetString()!)
                : throw JsonFields.WrongKind(path, value, "ISO 8601 text such as \"2018-09-28T10:02:45Z\"");
        }

        var milliseconds = value.AsNumber(path) * (fields.TimeUnit == TimeUnit.Seconds ? 1000 : 1);
        return milliseconds is > 1e11 and < 1e14
            ? DateTimeOffset.FromUnixTimeMilliseconds((long)Math.Round(milliseconds.Value))
            : throw JsonFields.WrongKind(path, value, $"a likely count of {fields.TimeUnit.Label()} since 1970");
    }

    private double? Number(string path, string quantity) => At(path)?.AsNumber(quantity);

    private string? Text(string path) => At(path)?.AsText(path);

    private JsonElement? At(string path) => message.Member(path) ?? path.Split('.').Aggregate((JsonElement?)message, Step);

    private static JsonElement? Step(JsonElement? parent, string key)
    {
        if (parent is { ValueKind: JsonValueKind.Array } array
            && int.TryParse(key, NumberStyles.None, CultureInfo.InvariantCulture, out var i))
        {
            return i < array.GetArrayLength() && array[i].ValueKind != JsonValueKind.Null ? array[i] : null;
        }

        return parent?.Member(key);
    }
}
