using System.CommandLine;
using Aftershock.Host.Hosting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;

namespace Aftershock.Host.Commands;

internal sealed class RunCommand : AftershockCommand
{
    private static readonly TimeSpan TickPeriod = TimeSpan.FromSeconds(5);

    private readonly SettingCommandOptions _settings;

    public RunCommand(Terminal terminal)
        : base("run", "Run the monitor on real earthquakes.", terminal)
    {
        _settings = new SettingCommandOptions(this).WithConfig().WithData().WithDatabase().WithListeners()
            .With("--mqtt-broker", "URL", "mqtt.broker", "Use this broker, as mqtt://host:port, instead of the embedded one.")
            .With("--usgs-url", "URL", "usgs.url", "Replaces the host of USGS.")
            .With("--bmkg-url", "URL", "bmkg.url", "Replaces the host of BMKG.")
            .With("--poll-seconds", "N", "usgs.pollSeconds", "The time between polls. Default: 60.")
            .WithList("--webhook", "URL", "alerts.webhooks", "Post alert messages here. Repeat for more.")
            .With("--node", "HOST:PORT", "cluster.node", "Which of cluster.nodes this is.")
            .WithStations()
            .WithMirror()
            .WithOffline();
    }

    /// <summary>Says where a started monitor is, which a script that asked for port 0 needs to know.</summary>
    public static void Announce(MonitorService monitor, Terminal terminal, bool json)
    {
        var url = monitor.Url.GetLeftPart(UriPartial.Authority);
        var broker = monitor.Mqtt.Address.GetLeftPart(UriPartial.Authority);
        if (json)
        {
            terminal.WriteJson(new { url, mqttBroker = broker, exercise = monitor.Pipeline.Settings.Exercise });
        }
        else
        {
            terminal.Out.WriteLine($"Open {url} in a browser. MQTT is at {broker}. Ctrl-C stops.");
        }
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var settings = _settings.Load(parsed);
        if (settings.LogFormat == LogFormat.Text)
        {
            settings.Doubts().ForEach(Terminal.Warn);
        }

        using var database = Database.Open(settings.DataFolder, settings.Database);
        (string, Func<MonitorSettings>)? file = _settings.ConfigPath(parsed) is { } path ? (path, () => _settings.Load(parsed)) : null;
        var cacheFolder = Path.Combine(settings.DataFolder, "cache");
        await using var monitor = new MonitorService(settings, database, TimeProvider.System, file: file, cacheFolder: cacheFolder);
        monitor.Refits?.Refitted += GiveBackMemory;
        await monitor.StartAsync(TickPeriod, stop);
        Announce(monitor, Terminal, WantsJson(parsed));
        await monitor.WaitAsync(stop);
        return 0;
    }

    /// <summary>
    /// A fit and the field that it replaced leave up to 100 MB. Only a blocking collection returns that to the system, and it holds
    /// up alerts for a tenth of a second, so it waits for the last fit of a round.
    /// </summary>
    private static void GiveBackMemory(int fitsPending)
    {
        var isLast = fitsPending == 0;
        GC.Collect(GC.MaxGeneration, isLast ? GCCollectionMode.Aggressive : GCCollectionMode.Forced, blocking: isLast, compacting: isLast);
    }
}
