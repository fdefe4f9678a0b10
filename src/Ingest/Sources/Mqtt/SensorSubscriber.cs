using Aftershock.Ingest.Sources;
using Aftershock.Ingest.Sources.Mqtt;
using Microsoft.Extensions.Hosting;
using MQTTnet;
using MQTTnet.Protocol;
using Polly;
using Polly.Retry;

// The type was released in this namespace, so it stays there.
namespace Aftershock.Ingest.Sensors;

/// <summary>
/// Subscribes to the sensors' topics at an external broker. It has a connection of its own, so that samples never queue ahead of a
/// report, and a clean session, since old samples are of no use.
/// </summary>
public sealed class SensorSubscriber(MqttOptions options, SensorFeed feed, SourceHealth health, TimeProvider clock) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var reconnection = new ResiliencePipelineBuilder { TimeProvider = clock }
            .AddRetry(new RetryStrategyOptions
            {
                MaxRetryAttempts = int.MaxValue,
                Delay = TimeSpan.FromSeconds(1),

                // A lost connection ends the attempt without an exception, and is retried too.
                ShouldHandle = _ => ValueTask.FromResult(!stoppingToken.IsCancellationRequested),
                OnRetry = retry =>
                {
                    if (retry.Outcome.Exception is { } error)
                    {
                        health.RecordFailure($"cannot listen at {options.Broker}: {error.GetRootMessage()}", error);
                    }

                    return default;
                },
            })
            .Build();
        await reconnection.ExecuteAsync(ListenAsync, stoppingToken);
    }

    private async ValueTask ListenAsync(CancellationToken cancellation)
    {
        using var client = new MqttClientFactory().CreateMqttClient();
        var disconnected = client.WhenDisconnected();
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
        await connection.WithTimeoutAsync(token => client.ConnectOrThrowAsync(connection, token), clock, cancellation);
        foreach (var topic in feed.Options.Topics)
        {
            // The usual topics are only defaults, so a broker that forbids some is not at fault.
            var subscribed = await client.SubscribeAsync(topic, MqttQualityOfServiceLevel.AtMostOnce, cancellation);
            if (!SensorOptions.UsualTopics.Contains(topic) && subscribed.IsRefused())
            {
                throw new IOException($"the broker refused the subscription to {topic}");
            }
        }

        health.MarkWorking();
        health.RecordFailure("the connection to the broker was lost", await disconnected.WaitAsync(cancellation));
    }
}
