using System.Text.Json;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Reports;
using Aftershock.Models;

namespace Aftershock.Ingest.Sensors;

/// <summary>The result of offline detection on recorded messages. Events are oldest first, each as first and as last reported.</summary>
public sealed record Recording(
    int Messages,
    IReadOnlyList<(Detection First, Detection Last)> Events,
    IReadOnlyList<StationHealth> Stations,
    IReadOnlyList<Skipped> Skipped)
{
    /// <summary>
    /// Plays files of messages, one to a line or in a JSON list, in the order in which they arrived. A line may start with its topic,
    /// as mosquitto_sub -v prints it.
    /// </summary>
    /// <exception cref="InvalidInputException">A file cannot be read, or none of the messages can.</exception>
    public static Recording Play(IEnumerable<string> paths, SensorOptions options, CancellationToken cancellation)
    {
        var skipped = new List<Skipped>();
        var detector = new Detector(options);
        var entries = paths.SelectMany(path => Read(path, skipped)).OrderBy(entry => entry.Arrival).ToList();
        var events = new Dictionary<string, (Detection First, Detection Last)>();
        var played = 0;
        var next = double.NegativeInfinity;
        foreach (var (message, arrival, topicId, where) in entries)
        {
            cancellation.ThrowIfCancellationRequested();
            if (arrival >= next)
            {
                Evaluate(double.IsFinite(next) ? next : arrival);
                next = Math.Floor(arrival) + 1;
            }

            try
            {
                detector.Receive(message, arrival, topicId);
                played++;
            }
            catch (InvalidInputException error)
            {
                skipped.Add(new Skipped(where, error.Message));
            }
        }

        if (played == 0)
        {
            throw new InvalidInputException(
                skipped is [var first, ..] ? $"no message can be used; {first.Where}: {first.Reason}" : "the files hold no messages");
        }

        Evaluate(next);
        Evaluate(next + 5);
        return new Recording(played, [.. events.Values.OrderBy(x => x.Last.Report.Origin.Time)], detector.Health(next), skipped);

        void Evaluate(double now)
        {
            foreach (var detection in detector.Evaluate(now))
            {
                events[detection.Report.Id] = (events.GetValueOrDefault(detection.Report.Id).First ?? detection, detection);
            }
        }
    }

    private static List<Entry> Read(string path, List<Skipped> skipped)
    {
        var entries = new List<Entry>();
        var open = TextDecoder.ForFile(path);
        try
        {
            using var text = open();
            var number = 0;
            var isStart = true;
            while ((isStart && text.Peek() == '[' ? text.ReadJson() : text.ReadBoundedLine()) is { } line)
            {
                number++;
                var where = $"{path} line {number}";
                var brace = line.AsSpan().IndexOfAny("{[\"");
                if (isStart && line.Trim() is "{" or ['[', ..])
                {
                    using var document = JsonFields.Parse(line + text.ReadJson());
                    var root = document.RootElement;
                    foreach (var (i, item) in (root.ValueKind == JsonValueKind.Array ? [.. root.EnumerateArray()] : new[] { root }).Index())
                    {
                        Add($"{path} item {i + 1}", null, () => SensorMessage.FromJson(item));
                    }
                }
                else if (!string.IsNullOrWhiteSpace(line.TrimEnd('\u001A')))
                {
                    var topic = brace > 0 ? line[..brace].Trim() : null;
                    Add(where, topic, () => SensorMessage.Parse(line[Math.Max(0, brace)..].TrimEnd(',')));
                    isStart = false;
                }
            }
        }
        catch (Exception error) when (error is InvalidInputException or IOException or InvalidDataException)
        {
            throw new InvalidInputException($"{path}: {error.Message}", error);
        }

        return entries;

        void Add(string where, string? topic, Func<SensorMessage> parse)
        {
            try
            {
                var message = parse();
                var arrival = message.ArrivedAt ?? message.Time + ClockSkewEstimator.UsualLagSeconds
                    ?? (message.Trace is null && entries.Count > 0 ? entries[^1].Arrival : null);
                if (arrival is not null || message.Trace is not null)
                {
                    var time = arrival ?? throw new InvalidInputException("it has no device_t or cloud_t, so it cannot be placed in time");
                    entries.Add(new Entry(message, time, SensorFeed.StationIdFromTopic(topic), where));
                }
            }
            catch (InvalidInputException error)
            {
                skipped.Add(new Skipped(where, error.Message));
            }
        }
    }

    private sealed record Entry(SensorMessage Message, double Arrival, string? TopicId, string Where);
}
