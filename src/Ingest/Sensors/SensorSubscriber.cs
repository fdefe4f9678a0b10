using Aftershock.Ingest.Sources;
using Aftershock.Ingest.Sources.Mqtt;
using Microsoft.Extensions.Hosting;
using MQTTnet;
using MQTTnet.Protocol;

namespace Aftershock.Ingest.Sensors;

/// <summary>
/// Hears the sensors' topics at an outside broker. It has a connection of its own, so that samples never queue ahead of a report,
/// and a clean session, since old samples are of no use.
/// </summary>
public sealed class SensorSubscriber(MqttOptions options, SensorFeed feed, SourceHealth health, TimeProvider clock) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            try
            {
                await ListenAsync(stoppingToken);
                health.RecordFailure("the connection to the broker was lost");
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                health.RecordFailure($"cannot listen at {options.Broker}: {error.GetBaseException().Message}");
            }

            await Task.Delay(TimeSpan.FromSeconds(1), clock, stoppingToken);
        }
    }

    private async Task ListenAsync(CancellationToken stop)
    {
        var lost = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var client = new MqttClientFactory().CreateMqttClient();
        client.DisconnectedAsync += _ => Task.FromResult(lost.TrySetResult());
        client.ApplicationMessageReceivedAsync += received =>
        {
            // A retained message is an old one, and says nothing of its station now.
            if (received.ApplicationMessage is { Retain: false } message)
            {
                feed.Offer(message.Topic, message.Payload);
            }

            return Task.CompletedTask;
        };
        var connection = options.CreateClientOptions().WithClientId($"{options.ClientId}-sensors").WithCleanSession().Build();
        await client.ConnectOrThrowAsync(connection, stop);
        foreach (var topic in feed.Options.Topics)
        {
            // Nobody asked for the usual topics, so a broker may well forbid some.
            var subscribed = await client.SubscribeAsync(topic, MqttQualityOfServiceLevel.AtMostOnce, stop);
            if (!SensorOptions.UsualTopics.Contains(topic) && subscribed.IsRefused())
            {
                throw new IOException($"the broker refused the subscription to {topic}");
            }
        }

        health.MarkWorking();
        await lost.Task.WaitAsync(stop);
    }
}
