using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Aftershock.Alerting.Policies;
using Aftershock.Ingest.Sources.Mqtt;
using Aftershock.Models;

namespace Aftershock.Host.Settings;

/// <summary>Reads who may connect and how, and refuses to listen beyond loopback without credentials.</summary>
internal static class SecuritySettingsReader
{
    private const int MinPasswordLength = 16;

    public static MonitorSettings WithSecurity(this MonitorSettings settings, SettingsReader read)
    {
        var certificates = ReadCertificates(read);
        var listen = read.Value("mqtt.listen", IPAddress.Loopback, text =>
            IPAddress.TryParse(text, out var address) ? address : throw new InvalidInputException($"'{text}' is not an IP address"));
        var mqttTls = read.Boolean("mqtt.tls", certificates is not null && !IPAddress.IsLoopback(listen));
        var mqtt = settings.Mqtt with
        {
            Listen = listen,
            Certificate = mqttTls ? certificates?[0] : null,
            Users = [.. read.Children("mqtt.users").Select(name => ReadUser(read, name))],
            TrustedRoots = ReadTrustedRoots(read, "mqtt.caFile"),
        };
        var secured = settings with
        {
            Mqtt = mqtt,
            Api = settings.Api with
            {
                Certificates = certificates,
                Hosts = read.List("api.hosts", text => text),
                RequestsPerSecond = read.Integer("api.requestsPerSecond", settings.Api.RequestsPerSecond, 1, 1_000_000),
            },
        };
        (bool IsWrong, string Key, string Reason)[] checks =
        [
            (!secured.Api.IsOnLoopback && settings.Alerting.Operators.All(x => x.TokenSha256 is null), "urls",
                "beyond loopback the monitor needs an operator with a token, under 'operators'; 'aftershock new-secret' makes one"),
            (!IPAddress.IsLoopback(listen) && mqtt.Broker is null && mqtt.Users.Count == 0, "mqtt.listen",
                "beyond loopback the broker needs users with passwords, under 'mqtt.users'"),
            (mqtt.Broker is not null && mqtt.Users.Count > 0, "mqtt.users", "they are for the embedded broker; an outside one has its own"),
            (certificates is null && (mqttTls || settings.Api.Urls.Contains("https:", StringComparison.OrdinalIgnoreCase)),
                "tls.certificate", "https and mqtt.tls need a certificate and its key"),
        ];
        foreach (var (_, key, reason) in checks.Where(check => check.IsWrong))
        {
            read.Fail(key, reason);
        }

        return secured;
    }

    /// <summary>What is allowed, but unwise.</summary>
    public static List<string> Warnings(this MonitorSettings settings)
    {
        var mqtt = settings.Mqtt;
        (bool Applies, string Text)[] warnings =
        [
            (!settings.Api.IsOnLoopback && settings.Api.Urls.Contains("http:", StringComparison.OrdinalIgnoreCase),
                "operators' tokens cross the network unencrypted; use https in urls, or a proxy that does"),
            (mqtt is { Broker: { IsLoopback: false, Scheme: "mqtt" } }
                    || (mqtt is { Broker: null, Certificate: null } && !IPAddress.IsLoopback(mqtt.Listen)),
                "MQTT crosses the network unencrypted; see tls.certificate, or use mqtts:// for an outside broker"),
            (mqtt is { Broker.IsLoopback: false, Username: null },
                "the broker takes the monitor without a password, so others can probably publish earthquakes and alerts there"),
            (settings.Cluster?.Nodes.Count < 3, "a cluster needs three nodes to outlive the loss of any one"),
        ];
        return [.. warnings.Where(warning => warning.Applies).Select(warning => warning.Text)];
    }

    public static X509Certificate2Collection? ReadTrustedRoots(SettingsReader read, string key) =>
        read.Value<X509Certificate2Collection?>(key, null, file => Load(x => x.ImportFromPemFile(Path.Combine(read.Folder, file))));

    public static byte[] ParseDigest(string text) => text.Length == 64 && text.All(char.IsAsciiHexDigit)
        ? Convert.FromHexString(text)
        : throw new InvalidInputException("it is not 64 hexadecimal digits; 'aftershock new-secret' makes a token and its digest");

    /// <summary>The server's own, with its key, and then the rest of its chain.</summary>
    private static X509Certificate2Collection? ReadCertificates(SettingsReader read)
    {
        var key = read.Value<string?>("tls.key", null, file => Path.Combine(read.Folder, file));
        return read.Value<X509Certificate2Collection?>("tls.certificate", null, file => Load(chain =>
        {
            chain.ImportFromPemFile(Path.Combine(read.Folder, file));

            // Windows cannot serve with a key that came straight from PEM.
            using var own = X509Certificate2.CreateFromPemFile(Path.Combine(read.Folder, file), key);
            chain[0] = X509CertificateLoader.LoadPkcs12(own.Export(X509ContentType.Pkcs12), null);
        }));
    }

    private static X509Certificate2Collection Load(Action<X509Certificate2Collection> fill)
    {
        try
        {
            var certificates = new X509Certificate2Collection();
            fill(certificates);
            return certificates.Count > 0 ? certificates : throw new InvalidInputException("the file holds no certificate in PEM");
        }
        catch (Exception error) when (error is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException(error.Message, error);
        }
    }

    private static MqttUser ReadUser(SettingsReader read, string name)
    {
        var key = $"mqtt.users.{name}";
        var digest = read.Value<byte[]?>($"{key}.passwordSha256", null, ParseDigest);
        digest = read.Value($"{key}.password", digest, text => text.Length >= MinPasswordLength
            ? Operator.Digest(text)
            : throw new InvalidInputException($"a password has {MinPasswordLength} characters or more; 'aftershock new-secret' makes one"));
        if (digest is null || !Regions.IsName(name))
        {
            read.Fail(key, "a user needs a password or passwordSha256, and a name of letters, digits, hyphens and underscores");
        }

        return new MqttUser(name, digest ?? [], read.Choice($"{key}.role", MqttRole.Reader))
        {
            Topics = read.List($"{key}.topics", text =>
                MqttRoute.IsFilter(text) ? text : throw new InvalidInputException($"'{text}' is not a topic filter")),
        };
    }
}
