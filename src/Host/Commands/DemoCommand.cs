using System.CommandLine;
using System.Security.Cryptography;
using Aftershock.Alerting.Wording;
using Aftershock.Host.Exercises;
using Aftershock.Host.Hosting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Sensors;

namespace Aftershock.Host.Commands;

internal sealed class DemoCommand : AftershockCommand
{
    private const double Speed = 60;

    private readonly SettingCommandOptions _settings;

    public DemoCommand(Terminal terminal)
        : base("demo", "Run the whole monitor on simulated earthquakes, with no network.", terminal)
    {
        // It is always offline, but one who says so is not refused.
        _settings = new SettingCommandOptions(this).WithListeners().WithOffline();
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        // Only the addresses are taken: an exercise must never reach a real broker or webhook set in the environment.
        var token = Convert.ToHexStringLower(RandomNumberGenerator.GetBytes(8));
        var given = _settings.Load(parsed, new SettingFlag("", "operators.demo.token", token));
        var flags = _settings.Given(parsed);
        var settings = new MonitorSettings
        {
            Exercise = true,
            Sensors = new SensorOptions { Stations = SimulatedNetwork.Stations, Alert = true },
        };
        var contact = new Contact("demo", new Phrases(Language.En, TimeZoneInfo.Utc));
        settings = settings with
        {
            Urls = flags.Any(flag => flag.Key == "urls") ? given.Urls : FreePort.UsualUrl(),
            CorsOrigins = given.CorsOrigins,
            Certificates = given.Certificates,
            Hosts = given.Hosts,
            Alerting = settings.Alerting with { Operators = [new Operator("demo", Operator.Digest(token), contact)] },
            Mqtt = settings.Mqtt with
            {
                Port = flags.Any(flag => flag.Key == "mqtt.port") ? given.Mqtt.Port : FreePort.OrAny(settings.Mqtt.Port),
            },
        };

        using var database = Database.InMemory();
        var clock = new ExerciseClock(TimeProvider.System, TimeProvider.System.GetUtcNow(), Speed);
        await using var monitor = new MonitorService(
            settings,
            database,
            clock,
            running => new SimulatedSource(running.Pipeline, clock, new SimulatedNetwork(running.Sensors!), TimeSpan.FromMinutes(1)));
        await monitor.StartAsync(TimeSpan.FromSeconds(2), stop);
        Terminal.Error.WriteLine($"EXERCISE: the earthquakes are simulated, and time runs {Speed} times as fast.");
        Terminal.Error.WriteLine($"To act as an operator, sign in under Operations with the token {token}");
        RunCommand.Announce(monitor, Terminal, WantsJson(parsed));
        await monitor.WaitAsync(stop);
        return 0;
    }
}
