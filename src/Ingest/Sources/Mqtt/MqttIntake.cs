using System.Buffers;
using Aftershock.Ingest.Formats;
using Aftershock.Ingest.Reports;
using Aftershock.Models;
using MQTTnet;

namespace Aftershock.Ingest.Sources.Mqtt;

/// <summary>Turns a message on an event topic into a stored report, or into a counted rejection.</summary>
internal sealed class MqttIntake(IReportSink sink, SourceHealth health, TimeProvider clock)
{
    /// <summary>The message may be acknowledged once this completes, and must not be if it throws.</summary>
    /// <returns>Why the message was rejected, or null.</returns>
    public async Task<string?> ReceiveAsync(MqttApplicationMessage message, bool isRetainedCopy, CancellationToken cancellation)
    {
        // That is how a publisher clears a retained message.
        if (message.Payload.IsEmpty && message.Retain)
        {
            return null;
        }

        ReportBatch batch;
        try
        {
            batch = Parse(message) with { MayBeOutdated = isRetainedCopy };
        }
        catch (Exception error)
        {
            // Whatever the fault, the same message would cause it again: unacknowledged, it would block all that follow.
            health.Reject(new Skipped($"message on {Excerpt.Of(message.Topic, 100)}", error.Message));
            return error.Message;
        }

        await sink.StoreAsync(batch, cancellation);
        health.Stored(batch);
        health.Working();
        return null;
    }

    private ReportBatch Parse(MqttApplicationMessage message)
    {
        var sender = message.Topic[MqttTopics.Events.Length..].Trim('/');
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
        return EventMessage.Parse($"{Coverage.MqttSource}/{sender}", message.Payload.ToArray(), clock.GetUtcNow());
    }
}
