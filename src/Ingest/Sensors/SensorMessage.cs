using System.Text.Json;
using Aftershock.Ingest.Formats;
using Aftershock.Models;

namespace Aftershock.Ingest.Sensors;

/// <summary>A sensor's message: samples, a trigger with its peak, or a heartbeat with neither. Times are Unix seconds.</summary>
internal sealed record SensorMessage(string? StationId)
{
    public const int MaxBytes = 1 << 20;
    public const double MinSamplesPerSecond = 10;
    public const double MaxSamplesPerSecond = 1000;

    /// <summary>The time of the last sample, or of a trigger's onset, by the sensor's clock.</summary>
    public double? Time { get; init; }

    /// <summary>The AWS firmware cuts its times to whole seconds.</summary>
    public bool IsTimeCoarse { get; init; }

    /// <summary>When a server first received the message. Only recordings have this.</summary>
    public double? ArrivedAt { get; init; }

    public double? SamplesPerSecond { get; init; }

    public Trace? Trace { get; init; }

    public double? Peak { get; init; }

    /// <exception cref="InvalidInputException">The message names the cause.</exception>
    public static SensorMessage Parse(string text)
    {
        using var document = JsonFields.Parse(text);
        return FromJson(document.RootElement);
    }

    public static SensorMessage FromJson(JsonElement root)
    {
        // OpenEEW's replay tool encodes twice.
        if (root.ValueKind == JsonValueKind.String && root.GetString() is ['{', ..] inner)
        {
            return Parse(inner);
        }

        var body = root.Member("d") ?? root;
        if (body.ValueKind != JsonValueKind.Object)
        {
            throw JsonFields.WrongKind(root.Member("d") is null ? "the message" : "d", body, "an object");
        }

        var traces = body.Member("traces") ?? ((body.Member("x") ?? body.Member("y") ?? body.Member("z")) is null ? null : body);
        var rate = body.Number("sr");
        var message = new SensorMessage(body.Text("device_id") ?? body.Text("station"))
        {
            Time = ReadUnixSeconds(body, "device_t") ?? ReadUnixSeconds(body, "time"),
            IsTimeCoarse = traces?.ValueKind == JsonValueKind.Array && rate is null && body.Number("device_t") % 1 == 0,
            ArrivedAt = ReadUnixSeconds(body, "cloud_t"),
            SamplesPerSecond = rate is null or (>= MinSamplesPerSecond and <= MaxSamplesPerSecond)
                ? rate
                : throw new InvalidInputException(
                    FormattableString.Invariant($"sr is {rate}, outside {MinSamplesPerSecond} to {MaxSamplesPerSecond}")),
            Trace = traces is { } given ? ReadTrace(given) : null,
            Peak = body.Number("peakAcceleration") ?? body.Number("pga"),
        };
        return message switch
        {
            { Peak: <= 0 or > 1e9 } => throw new InvalidInputException("peakAcceleration must be above zero, and under a billion"),
            { Trace: null, Peak: not null, Time: null } => throw JsonFields.Missing("the trigger's time"),
            { Trace: null, Peak: null } when body.EnumerateObject().Any(x => x.Name is not ("station" or "device_id")) =>
                throw new InvalidInputException("it has neither samples (x, y, z) nor a peakAcceleration"),
            _ => message,
        };
    }

    /// <summary>ISO 8601, or Unix seconds or milliseconds.</summary>
    private static double? ReadUnixSeconds(JsonElement body, string name)
    {
        var value = body.Member(name) is { ValueKind: JsonValueKind.String } text && TimeText.IsTime(text.GetString()!)
            ? new TimeText(TimeZoneInfo.Utc).Parse(text.GetString()!).ToUnixTimeMilliseconds() / 1000.0
            : body.Number(name);
        return value switch
        {
            < 0 or > 1e14 => throw new InvalidInputException($"{name} is not a Unix time"),
            > 1e11 => value / 1000,
            _ => value,
        };
    }

    private static Trace ReadTrace(JsonElement traces)
    {
        JsonElement[] parts = traces.ValueKind == JsonValueKind.Array ? [.. traces.EnumerateArray()] : [traces];
        var trace = new Trace(ReadSamples(parts, "x"), ReadSamples(parts, "y"), ReadSamples(parts, "z"));
        return trace.X.Length > 0 && trace.X.Length == trace.Y.Length && trace.X.Length == trace.Z.Length
            ? trace
            : throw new InvalidInputException($"x, y and z have {trace.X.Length}, {trace.Y.Length} and {trace.Z.Length} samples");
    }

    private static float[] ReadSamples(JsonElement[] parts, string axis)
    {
        var lists = Array.ConvertAll(parts, part => part.Member(axis) is { ValueKind: JsonValueKind.Array } list
            ? list
            : throw JsonFields.Missing($"the list of samples {axis}"));
        var samples = new float[lists.Sum(list => list.GetArrayLength())];
        var count = 0;
        foreach (var list in lists)
        {
            foreach (var sample in list.EnumerateArray())
            {
                samples[count++] = sample.ValueKind == JsonValueKind.Number && sample.TryGetSingle(out var value) && Math.Abs(value) < 1e10
                    ? value
                    : throw JsonFields.WrongKind($"a sample of {axis}", sample, "an acceleration");
            }
        }

        return samples;
    }
}
