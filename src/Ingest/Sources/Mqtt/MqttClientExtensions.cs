using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using Polly;
using Polly.Timeout;

namespace Aftershock.Ingest.Sources.Mqtt;

/// <summary>What all connections to an external broker have in common.</summary>
internal static class MqttClientExtensions
{
    public static MqttClientOptionsBuilder CreateClientOptions(
        this MqttOptions options, MqttProtocolVersion version = MqttProtocolVersion.V311)
    {
        var address = options.Broker ?? throw new ArgumentException("No broker is set.", nameof(options));
        var secure = address.Scheme == "mqtts";
        var defaultPort = secure ? 8883 : 1883;
        var connection = new MqttClientOptionsBuilder()
            .WithTcpServer(address.DnsSafeHost, address.Port > 0 ? address.Port : defaultPort)
            .WithTlsOptions(tls => (options.TrustedRoots is { } roots ? Trusting(tls, roots) : tls).UseTls(secure))
            .WithProtocolVersion(version)
            .WithTimeout(TimeSpan.FromSeconds(15));
        return options.Username is null ? connection : connection.WithCredentials(options.Username, options.Password);
    }

    /// <summary>Runs a handshake within the connection's timeout, measured on <paramref name="clock"/>.</summary>
    public static async Task WithTimeoutAsync(
        this MqttClientOptions connection, Func<CancellationToken, Task> handshake, TimeProvider clock, CancellationToken cancellation)
    {
        var timeout = new ResiliencePipelineBuilder { TimeProvider = clock }.AddTimeout(connection.Timeout).Build();
        await timeout.ExecuteAsync(RunAsync, cancellation);

        async ValueTask RunAsync(CancellationToken token)
        {
            try
            {
                await handshake(token);
            }
            catch (MqttCommunicationException error) when (token.IsCancellationRequested)
            {
                // MQTTnet reports a cancelled handshake as a closed connection, which Polly would not know for its own timeout.
                throw new OperationCanceledException(error.Message, error, token);
            }
        }
    }

    /// <summary>The innermost message names a network fault best. Inside a timeout, it would only describe the cancellation.</summary>
    public static string GetRootMessage(this Exception error) => error is TimeoutRejectedException timeout
        ? $"the broker did not answer within {timeout.Timeout.TotalSeconds:0} s"
        : error.GetBaseException().Message;

    /// <summary>Completes when the connection ends, with the exception that ended it if there was one.</summary>
    public static Task<Exception?> WhenDisconnected(this IMqttClient client)
    {
        var disconnected = new TaskCompletionSource<Exception?>(TaskCreationOptions.RunContinuationsAsynchronously);
        client.DisconnectedAsync += args => Task.FromResult(disconnected.TrySetResult(args.Exception));
        return disconnected.Task;
    }

    public static async Task ConnectOrThrowAsync(this IMqttClient client, MqttClientOptions connection, CancellationToken cancellation)
    {
        var connected = await client.ConnectAsync(connection, cancellation);

        // A broker of MQTT 3.1.1 refuses a later version by its own code, 1.
        if (connected.ResultCode is MqttClientConnectResultCode.UnsupportedProtocolVersion or (MqttClientConnectResultCode)1)
        {
            throw new MqttCommunicationException("the broker does not have this version of MQTT");
        }

        if (connected.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new IOException($"the broker refused the connection: {connected.ResultCode}");
        }
    }

    public static bool IsRefused(this MqttClientSubscribeResult result) =>
        result.Items.Any(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2);

    // An agency's own certificate authority seldom publishes a revocation list.
    private static MqttClientTlsOptionsBuilder Trusting(MqttClientTlsOptionsBuilder tls, X509Certificate2Collection roots) =>
        tls.WithTrustChain(roots).WithRevocationMode(X509RevocationMode.NoCheck);
}
