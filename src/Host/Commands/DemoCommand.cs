using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using Aftershock.Host.Exercises;
using Aftershock.Host.Monitoring;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;

namespace Aftershock.Host.Commands;

internal sealed class DemoCommand : AftershockCommand
{
    private const double Speed = 60;

    private readonly SettingFlags _settings;

    public DemoCommand(Terminal terminal)
        : base("demo", "Run the whole monitor on simulated earthquakes, with no network.", terminal)
    {
        _settings = new SettingFlags(this).WithListeners();
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        // Only the two addresses are taken: an exercise must never reach a real broker or webhook set in the environment.
        var (given, flags) = (_settings.Load(parsed), _settings.Given(parsed));
        var settings = new MonitorSettings { Exercise = true };
        settings = settings with
        {
            Urls = flags.Any(flag => flag.Key == "urls") ? given.Urls : $"http://127.0.0.1:{FreeOrAny(new Uri(settings.Urls).Port)}",
            Mqtt = settings.Mqtt with
            {
                Port = flags.Any(flag => flag.Key == "mqtt.port") ? given.Mqtt.Port : FreeOrAny(settings.Mqtt.Port),
            },
        };

        using var database = Database.InMemory();
        var clock = new FastClock(TimeProvider.System, Speed);
        await using var monitor = new MonitorService(
            settings, database, clock, pipeline => new SimulatedSource(pipeline, Speed * TimeSpan.FromSeconds(2)));
        await monitor.StartAsync(Speed * TimeSpan.FromSeconds(2), stop);
        Terminal.Error.WriteLine($"EXERCISE: the earthquakes are simulated, and time runs {Speed} times as fast.");
        RunCommand.Announce(monitor, Terminal, WantsJson(parsed));
        await monitor.WaitAsync(stop);
        return 0;
    }

    /// <summary>A first try should not fail because the usual port is taken.</summary>
    private static int FreeOrAny(int port)
    {
        try
        {
            using var probe = new TcpListener(IPAddress.Loopback, port);
            probe.Start();
            return port;
        }
        catch (SocketException)
        {
            return 0;
        }
    }
}
