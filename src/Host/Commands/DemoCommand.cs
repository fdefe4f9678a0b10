using System.CommandLine;
using System.Security.Cryptography;
using Aftershock.Host.Hosting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Sources.Mqtt;

namespace Aftershock.Host.Commands;

internal sealed class DemoCommand : AftershockCommand
{
    private readonly SettingCommandOptions _settings;

    public DemoCommand(Terminal terminal)
        : base("demo", "Run the whole monitor on simulated earthquakes, with no network.", terminal)
    {
        // It is always offline, but one who says so is not refused.
        _settings = new SettingCommandOptions(this).WithListeners().WithOffline();
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var token = Convert.ToHexStringLower(RandomNumberGenerator.GetBytes(8));
        var given = _settings.Load(parsed, new SettingFlag("", "operators.demo.token", token));
        var api = new ApiOptions
        {
            Urls = _settings.IsGiven(parsed, "urls") ? given.Api.Urls : FreePort.UsualUrl(),
            CorsOrigins = given.Api.CorsOrigins,
            Certificates = given.Api.Certificates,
            Hosts = given.Api.Hosts,
        };
        var mqttPort = _settings.IsGiven(parsed, "mqtt.port") ? given.Mqtt.Port : FreePort.OrAny(new MqttOptions().Port);

        using var database = Database.InMemory();
        await using var host = DemoHost.Create(api, mqttPort, token, database);
        await host.StartAsync(stop);
        Terminal.Error.WriteLine($"EXERCISE: the earthquakes are simulated, and time runs {DemoHost.Speed} times as fast.");
        Terminal.Error.WriteLine($"To act as an operator, sign in under Operations with the token {token}");
        RunCommand.PrintAddresses(host, isExercise: true, Terminal, WantsJson(parsed));
        await host.WaitForShutdownAsync(stop);
        return 0;
    }
}
