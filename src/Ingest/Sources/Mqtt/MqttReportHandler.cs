using System.Buffers;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Formats.Messages;
using Aftershock.Ingest.Reports;
using Aftershock.Models;
using MQTTnet;

namespace Aftershock.Ingest.Sources.Mqtt;

/// <summary>Parses the messages on event topics, and stores each as reports or as a rejection.</summary>
internal sealed class MqttReportHandler(MqttOptions options, IReportSink sink, SourceHealth health, TimeProvider clock)
{
    private readonly RateLimit _rate = new(options.MaxPerSecond, clock);

    /// <summary>No route reaches the monitor's own topics, or it would take its alerts for reports.</summary>
    public bool Handles(string topic) =>
        MqttTopics.IsEvent(topic) || (!topic.StartsWith(MqttTopics.Root, StringComparison.Ordinal) && FindRoute(topic) is not null);

    /// <summary>The messages may be acknowledged once this completes, and must not be if it throws.</summary>
    /// <returns>The messages that were rejected.</returns>
    public async Task<IReadOnlyList<Rejection>> ReceiveAsync(
        IReadOnlyList<MqttApplicationMessage> messages, bool retainedAreCopies, CancellationToken cancellation)
    {
        if (!_rate.TryAcquire(messages.Count))
        {
            throw new IOException($"reports are coming faster than the limit of {options.MaxPerSecond} a second (mqtt.maxPerSecond)");
        }

        var batches = new List<ReportBatch>();
        var rejections = new List<Rejection>();

        // An empty retained message is how a publisher clears one.
        foreach (var message in messages.Where(x => !(x.Payload.IsEmpty && x.Retain)))
        {
            try
            {
                var batch = Parse(message);
                batches.Add(batch with { MayBeOutdated = retainedAreCopies && message.Retain, Skipped = [] });
                rejections.AddRange(batch.Skipped.Select(part => Reject(message, part.Reason, magnitude: part.Magnitude)));
            }
            catch (Exception error)
            {
                // Whatever the fault is, the same message would cause it again. Left unacknowledged, it would block all later ones.
                rejections.Add(Reject(message, error.Message, error));
            }
        }

        if (batches.Count > 0)
        {
            await sink.StoreAllAsync(batches, cancellation);
            batches.ForEach(health.RecordStored);
            health.MarkWorking();
        }

        await sink.TryStoreRejectionsAsync(rejections, cancellation);
        return rejections;
    }

    public Task RejectAsync(MqttApplicationMessage message, string reason) =>
        sink.TryStoreRejectionsAsync([Reject(message, reason)], default);

    private MqttRoute? FindRoute(string topic) => options.Routes.FirstOrDefault(route => route.Matches(topic));

    private Rejection Reject(MqttApplicationMessage message, string reason, Exception? error = null, double? magnitude = null)
    {
        var cause = new Skipped($"message on {Excerpt.From(message.Topic, 100)}", reason) { Magnitude = magnitude };
        health.RecordRejection(cause, error);
        return Rejection.Create(clock.GetUtcNow(), Coverage.MqttSource, cause, message.Payload.ToArray());
    }

    private ReportBatch Parse(MqttApplicationMessage message)
    {
        var route = FindRoute(message.Topic);
        var sender = MqttTopics.IsEvent(message.Topic)
            ? message.Topic[MqttTopics.Events.Length..].Trim('/')
            : GetSender(route!, message.Topic);
        if (sender.Length is 0 or > 200)
        {
            throw new InvalidInputException(
                $"the topic must name the source in up to 200 characters, as in {MqttTopics.Events}/my-network");
        }

        if (message.Payload.Length is 0 or > EventMessage.MaxBytes)
        {
            throw new InvalidInputException($"the message has {message.Payload.Length} bytes; it must have 1 to {EventMessage.MaxBytes}");
        }

        // The prefix keeps a sender that calls itself "usgs" from revising USGS's reports.
        return EventMessage.Parse($"{Coverage.MqttSource}/{sender}", message.Payload.ToArray(), clock.GetUtcNow(), route?.Fields);
    }

    /// <summary>The topic levels that match a "+" tell senders apart, which matters because each sender has its own ids.</summary>
    private static string GetSender(MqttRoute route, string topic)
    {
        var levels = MqttTopics.WithoutShare(route.Topic).Split('/').Zip(topic.Split('/'));
        return string.Join('/', levels.Where(x => x.First == "+").Select(x => x.Second).Prepend(route.Name));
    }
}
