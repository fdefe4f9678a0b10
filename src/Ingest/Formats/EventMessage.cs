using System.Text;
using System.Text.Json;
using Aftershock.Ingest.Reports;
using Aftershock.Models;

namespace Aftershock.Ingest.Formats;

/// <summary>Reads the JSON message of one located earthquake, or of its withdrawal.</summary>
internal static class EventMessage
{
    public const int MaxBytes = 256 * 1024;

    private const int MaxIdLength = 200;

    /// <exception cref="InvalidInputException">The message names the cause.</exception>
    public static ReportBatch Parse(string source, ReadOnlySpan<byte> payload, DateTimeOffset now)
    {
        using var document = JsonFields.Parse(Encoding.UTF8.GetString(payload));
        var message = document.RootElement;
        if (message.ValueKind != JsonValueKind.Object)
        {
            throw JsonFields.WrongKind("the message", message, "a JSON object");
        }

        var id = message.Text("id") ?? throw JsonFields.Missing("id");
        if (id.Length > MaxIdLength)
        {
            throw new InvalidInputException($"id is {id.Length} characters long; the limit is {MaxIdLength}");
        }

        return message.Member("deleted") switch
        {
            { ValueKind: JsonValueKind.True } => new ReportBatch { Withdrawals = [new Withdrawal(source, id, null, null)] },
            null or { ValueKind: JsonValueKind.False } => new ReportBatch { Reports = [ToReport(source, id, message, now)] },
            { } other => throw JsonFields.WrongKind("deleted", other, "true or false"),
        };
    }

    private static Report ToReport(string source, string id, JsonElement message, DateTimeOffset now)
    {
        // Seconds and milliseconds since 1970 cannot be told apart, and a wrong guess would file the event in 1970.
        if (message.Member("time") is { ValueKind: not JsonValueKind.String } time)
        {
            throw JsonFields.WrongKind("time", time, "ISO 8601 text such as \"2018-09-28T10:02:45Z\"");
        }

        var origin = Origin.Checked(
            message.Time("time", new TimeText(TimeZoneInfo.Utc)) ?? throw JsonFields.Missing("time"),
            message.Number("latitude") ?? throw JsonFields.Missing("latitude"),
            message.Number("longitude") ?? throw JsonFields.Missing("longitude"),
            message.Number("depthKm") ?? message.Number("depth"),
            message.Number("magnitude") ?? throw JsonFields.Missing("magnitude"));
        return new Report(source, id, origin.NotAfter(now))
        {
            MagnitudeType = message.Text("magnitudeType"),
            Place = message.Text("place"),
        };
    }
}
