using System.Net;
using System.Net.Http.Json;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using Aftershock.Alerting.Messages;
using Aftershock.Host.Hosting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Sources;
using Aftershock.Models;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Time.Testing;
using MQTTnet;
using MQTTnet.Protocol;

namespace Aftershock.Host.Tests;

/// <summary>A monitor with credentials and TLS on both of its ports.</summary>
public sealed class SecurityTests : IAsyncLifetime
{
    private const string Secret = "0123456789abcdef";

    private readonly TempFolder _folder = new();
    private readonly Database _database = Database.InMemory();
    private readonly List<IMqttClient> _clients = [];
    private X509Certificate2 _certificate;
    private HttpClient _http;
    private MonitorHost _monitor;

    public async ValueTask InitializeAsync()
    {
        _certificate = TestCertificate.WriteTo(_folder);
        _folder.Write("token.secret", $"ani-{Secret}\n");
        var settings = SettingsLoader.Load(_folder.Write("settings.json", $$"""
            {
              "offline": true, "urls": "https://127.0.0.1:0", "regions": { "box": "118,-4,124,2" }, "shaking": { "enabled": false },
              "tls": { "certificate": "cert.pem", "key": "key.pem" },
              "operators": { "ani": { "tokenFile": "token.secret" } },
              "sensors": { "stations": { "palu": { "latitude": -1, "longitude": 120 }, "poso": { "latitude": -1, "longitude": 121 } } },
              "mqtt": { "port": 0, "tls": true, "users": {
                "net": { "role": "source", "password": "net-{{Secret}}" },
                "palu": { "role": "sensor", "password": "palu-{{Secret}}" },
                "wall": { "password": "wall-{{Secret}}" },
                "greedy": { "topics": "#", "password": "greedy-{{Secret}}" } } }
            }
            """), []);
        _monitor = MonitorHost.CreateLive(settings with { TickPeriod = TimeSpan.FromHours(1) }, _database, TimeProvider.System);
        await _monitor.StartAsync(default);
        _http = new HttpClient(new HttpClientHandler { ServerCertificateCustomValidationCallback = (_, x, _, _) => x.Equals(_certificate) })
        {
            BaseAddress = new Uri(_monitor.Url, "api/v1/"),
        };
    }

    public async ValueTask DisposeAsync()
    {
        _clients.ForEach(client => client.Dispose());
        await _monitor.DisposeAsync();
        _database.Dispose();
        _http.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void An_address_that_asks_too_often_is_refused_but_not_its_neighbour_or_loopback()
    {
        var limiter = _monitor.Get<IOptions<RateLimiterOptions>>().Value.GlobalLimiter;

        // A burst of ten seconds' worth, and whatever comes back while this runs.
        Assert.InRange(Allowed("192.0.2.1", 5000), 1000, 4000);
        Assert.Equal(1000, Allowed("192.0.2.2", 1000));
        Assert.Equal(5000, Allowed("127.0.0.1", 5000));

        int Allowed(string address, int requests)
        {
            var request = new DefaultHttpContext { Connection = { RemoteIpAddress = IPAddress.Parse(address) } };
            return Enumerable.Range(0, requests).Count(_ => limiter.AttemptAcquire(request).IsAcquired);
        }
    }

    [Fact]
    public async Task Only_a_source_can_report_an_earthquake_and_nobody_can_forge_an_alert()
    {
        var quake = Synthetic.Message("1", DateTimeOffset.UtcNow, -1, 121, 7.5);
        var heard = new List<string>();
        var wall = await ConnectAsync("wall");
        var palu = await ConnectAsync("palu");
        var net = await ConnectAsync("net");
        wall.ApplicationMessageReceivedAsync += x => Task.Run(() => heard.Add(x.ApplicationMessage.ConvertPayloadToString()));
        await wall.SubscribeAsync("aftershock/alerts/#");

        Assert.False((await ConnectAsync(null)).IsConnected);
        Assert.False((await ConnectAsync("net", password: $"wall-{Secret}")).IsConnected);
        Assert.False((await ConnectAsync("palu", clientId: "wall")).IsConnected);
        (IMqttClient Client, string Topic)[] attempts =
        [
            (wall, "aftershock/events/wall"), (palu, "aftershock/events/palu"), (palu, "aftershock/sensors/poso"),
            (palu, "iot-2/type/OpenEEW/id/x/evt/event/fmt/json"), (net, "aftershock/events/other"), (net, "aftershock/alerts/box"),
            (await ConnectAsync("greedy"), "aftershock/alerts/box"), (_clients[^1], "aftershock/forecasts/box"),
        ];
        foreach (var (client, topic) in attempts)
        {
            Assert.Equal(MqttClientPublishReasonCode.NotAuthorized, (await PublishAsync(client, topic, quake)).ReasonCode);
        }

        var will = await ConnectAsync("greedy", clientId: "with a will", willTopic: "aftershock/alerts/box");
        will.Dispose();
        await PublishAsync(palu, "aftershock/sensors/palu", """{"station":"poso"}""");
        await Expect.Eventually(
            () => _monitor.Get<RejectionRepository>().Latest(20).Exists(x => x.Reason.Contains("may not speak")), "the refusal");
        Assert.Equal(0, _monitor.Events.Revision);

        Assert.True((await PublishAsync(net, "aftershock/events/net", quake)).IsSuccess);
        await Expect.Eventually(() => heard.Count > 0, "the real alert");
        Assert.Contains("\"raised\"", Assert.Single(heard));
    }

    [Fact]
    public async Task Every_route_that_changes_something_needs_an_operators_token_and_the_change_is_logged()
    {
        var paths = (await _http.GetFromJsonAsync<JsonNode>("/openapi/v1.json"))["paths"].AsObject();
        var changes = paths.SelectMany(path => path.Value.AsObject().Select(x => (Method: x.Key, path.Key)))
            .Where(x => x.Method != "get")
            .ToList();
        Assert.True(changes.Count >= 5);
        foreach (var token in new[] { null, "wrong", $"net-{Secret}" })
        {
            foreach (var (method, path) in changes)
            {
                Assert.Equal(HttpStatusCode.Unauthorized, await SendAsync(method, path.Replace("{id}", "1"), token));
            }
        }

        Assert.Equal(HttpStatusCode.OK, await SendAsync("post", "silences", $"ani-{Secret}"));
        Assert.Equal("ani", _monitor.Get<OperatorActionRepository>().Latest(null, 9).Single().Operator);
    }

    [Fact]
    public async Task Another_site_gets_nowhere_by_its_own_name_or_origin_and_replies_carry_the_headers()
    {
        using var reply = await _http.GetAsync("nothing");
        Assert.Equal(["nosniff"], reply.Headers.GetValues("X-Content-Type-Options"));
        Assert.Contains("frame-ancestors 'self'", reply.Headers.GetValues("Content-Security-Policy").Single());
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, await SendAsync("post", "silences", $"ani-{Secret}", new string('x', 70_000)));

        _http.DefaultRequestHeaders.Add("Origin", "https://stranger.example.org");
        Assert.Equal(HttpStatusCode.Forbidden, await SendAsync("post", "silences", $"ani-{Secret}"));
        _http.DefaultRequestHeaders.Host = "stranger.example.org";
        Assert.Equal(HttpStatusCode.Forbidden, (await _http.GetAsync("status")).StatusCode);
    }

    [Theory]
    [InlineData("""{ "urls": "http://0.0.0.0:8080" }""", "needs an operator")]
    [InlineData("""{ "urls": "http://127.0.0.1:80;http://*:8080" }""", "needs an operator")]
    [InlineData("""{ "mqtt": { "listen": "0.0.0.0" } }""", "needs users")]
    [InlineData("""{ "urls": "https://127.0.0.1:8443" }""", "need a certificate")]
    [InlineData("""{ "mqtt": { "users": { "a": { "passwordFile": "none.secret" } } } }""", "no such file")]
    [InlineData("""{ "database": { "connection": "hunter2" } }""", "is not like Host=")]
    [InlineData("""{ "cluster": { "node": "a:1", "nodes": ["a:1", "b:1"] } }""", "trustedNetwork")]
    public void Unsafe_settings_are_refused_before_anything_listens(string json, string reason)
    {
        var error = Assert.Throws<InvalidInputException>(() => SettingsLoader.Load(_folder.Write("unsafe.json", json), []));

        Assert.Contains(reason, error.Message);
        Assert.DoesNotContain("hunter2", error.Message);
    }

    [Fact]
    public async Task An_outside_broker_is_reached_by_tls_with_its_own_authority()
    {
        using var broker = new Mosquitto { Settings = $"certfile {_folder.Path}/cert.pem\nkeyfile {_folder.Path}/key.pem\n" };
        await broker.StartAsync();
        var file = _folder.Write("outside.json", $$"""
            {
              "offline": true, "urls": "http://127.0.0.1:0", "regions": { "box": "0,0,1,1" }, "shaking": { "enabled": false },
              "mqtt": { "broker": "mqtts://127.0.0.1:{{broker.Port}}", "caFile": "cert.pem" }
            }
            """);
        using var database = Database.InMemory();
        await using var monitor = MonitorHost.CreateLive(SettingsLoader.Load(file, []), database, TimeProvider.System);
        await monitor.StartAsync(default);

        var mqttHealth = monitor.Get<IEnumerable<SourceHealth>>().Single(health => health.Status.Name == "mqtt");
        await Expect.Eventually(() => monitor.Mqtt.IsConnected || mqttHealth.Status.Error is not null, "the connection");
        Assert.Null(mqttHealth.Status.Error);
    }

    [Fact]
    public async Task A_mail_server_is_reached_by_tls_with_its_own_authority()
    {
        using var server = new MailServer(X509Certificate2.CreateFromPemFile($"{_folder.Path}/cert.pem", $"{_folder.Path}/key.pem"));
        var file = _folder.Write("mail.json", $$"""
            {
              "offline": true, "urls": "http://127.0.0.1:0", "regions": { "box": "0,0,1,1" }, "shaking": { "enabled": false },
              "mqtt": { "port": 0 }, "offices": { "palu": { "email": "duty@example.org" } },
              "smtp": {
                "host": "127.0.0.1", "port": {{server.Port}}, "security": "starttls", "from": "m@example.org", "caFile": "cert.pem"
              }
            }
            """);
        using var database = Database.InMemory();
        await using var monitor = MonitorHost.CreateLive(SettingsLoader.Load(file, []), database, new FakeTimeProvider(Synthetic.Start));
        await monitor.StartAsync(default);
        var test = new SystemMessage("test-1", "test", SystemKind.Test, Synthetic.Start, "", Exercise: false);
        monitor.Alerts.SendSystemMessage(test, ["palu"], "a test");

        await Expect.Eventually(() => !server.Accepted.IsEmpty, "the mail");
    }

    private static Task<MqttClientPublishResult> PublishAsync(IMqttClient client, string topic, string payload) =>
        client.PublishStringAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce);

    private async Task<HttpStatusCode> SendAsync(string method, string path, string token, string comment = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Parse(method), path);
        request.Content = path.EndsWith("silences", StringComparison.Ordinal)
            ? JsonContent.Create(new { minutes = 5, region = "box", comment })
            : null;
        request.Headers.Authorization = token is null ? null : new("Bearer", token);
        return (await _http.SendAsync(request)).StatusCode;
    }

    private async Task<IMqttClient> ConnectAsync(string user, string password = null, string clientId = null, string willTopic = null)
    {
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer("127.0.0.1", _monitor.Mqtt.Address.Port)
            .WithTlsOptions(tls => tls.WithCertificateValidationHandler(x => x.Certificate.Equals(_certificate)))
            .WithClientId(clientId ?? user ?? "anonymous")
            .WithWillTopic(willTopic);
        _clients.Add(new MqttClientFactory().CreateMqttClient());
        await _clients[^1].ConnectAsync((user is null ? options : options.WithCredentials(user, password ?? $"{user}-{Secret}")).Build());
        return _clients[^1];
    }
}
