using System.Text;
using System.Text.Json;
using Aftershock.Ingest.Formats.Catalogs;
using Aftershock.Ingest.Formats.Xml;
using Aftershock.Ingest.Reports;
using Aftershock.Models;

namespace Aftershock.Ingest.Formats.Messages;

/// <summary>Reads a message of located earthquakes: our own JSON, GeoJSON, QuakeML, OpenEEW's, or any JSON through a mapping.</summary>
internal static class EventMessage
{
    public const int MaxBytes = 256 * 1024;

    private const int MaxIdLength = 200;

    private static readonly FieldMapping Own = new();

    /// <exception cref="InvalidInputException">The message names the cause.</exception>
    public static ReportBatch Parse(string source, ReadOnlySpan<byte> payload, DateTimeOffset now, FieldMapping? fields = null)
    {
        var text = Encoding.UTF8.GetString(payload).TrimStart('\uFEFF');
        var options = new ReadOptions { Source = source, Now = now, TimeZone = TimeZoneInfo.Utc };
        var batch = text.AsSpan().TrimStart() is ['<', ..]
            ? ReportBatch.Join(XmlCatalog.Read("message", () => new StringReader(text), options))
            : FromJson(text, options, fields, isUnwrapped: false);
        if (batch.Reports.Count + batch.Withdrawals.Count == 0)
        {
            var largest = batch.Skipped.MaxBy(skipped => skipped.Magnitude);
            throw new InvalidInputException(largest?.Reason ?? "it holds no event").WithMagnitude(largest?.Magnitude);
        }

        return batch.Reports.FirstOrDefault(report => report.Id.Length > MaxIdLength) is { } tooLong
            ? throw new InvalidInputException($"id is {tooLong.Id.Length} characters long; the limit is {MaxIdLength}")
                .WithMagnitude(tooLong.Origin.Magnitude)
            : batch;
    }

    private static ReportBatch FromJson(string text, ReadOptions options, FieldMapping? fields, bool isUnwrapped)
    {
        using var document = JsonFields.Parse(text);
        var message = document.RootElement;

        // OpenEEW's tools encode some messages twice.
        if (!isUnwrapped && message.ValueKind == JsonValueKind.String && message.GetString() is ['{', ..] inner)
        {
            return FromJson(inner, options, fields, isUnwrapped: true);
        }

        if (message.ValueKind != JsonValueKind.Object && fields is null)
        {
            throw JsonFields.WrongKind("the message", message, "a JSON object");
        }

        if (fields is null && message.Member("latitude") is null && JsonCatalog.Recognises(message))
        {
            return JsonCatalog.Read("message", message, options);
        }

        fields ??= message.Member("orig_time") is null ? Own : FieldMapping.OpenEew;
        return new MappedMessage(message, fields).Read(options.Source!, options.Now!.Value);
    }
}
