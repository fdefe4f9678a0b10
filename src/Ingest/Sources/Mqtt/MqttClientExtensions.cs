using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Formatter;

namespace Aftershock.Ingest.Sources.Mqtt;

/// <summary>What every connection to an outside broker has in common.</summary>
internal static class MqttClientExtensions
{
    public static MqttClientOptionsBuilder CreateClientOptions(this MqttOptions options)
    {
        var address = options.Broker ?? throw new ArgumentException("No broker is set.", nameof(options));
        var secure = address.Scheme == "mqtts";
        var connection = new MqttClientOptionsBuilder()
            .WithTcpServer(address.DnsSafeHost, address.Port > 0 ? address.Port : secure ? 8883 : 1883)
            .WithTlsOptions(tls => (options.TrustedRoots is { } roots ? Trusting(tls, roots) : tls).UseTls(secure))
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithTimeout(TimeSpan.FromSeconds(15));
        return options.Username is null ? connection : connection.WithCredentials(options.Username, options.Password);
    }

    public static async Task ConnectOrThrowAsync(this IMqttClient client, MqttClientOptions connection, CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(connection.Timeout);
        var connected = await client.ConnectAsync(connection, deadline.Token);
        if (connected.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new IOException($"the broker refused the connection: {connected.ResultCode}");
        }
    }

    public static bool IsRefused(this MqttClientSubscribeResult result) =>
        result.Items.Any(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2);

    // An agency's own authority seldom publishes a list of revocations.
    private static MqttClientTlsOptionsBuilder Trusting(MqttClientTlsOptionsBuilder tls, X509Certificate2Collection roots) =>
        tls.WithTrustChain(roots).WithRevocationMode(X509RevocationMode.NoCheck);
}
