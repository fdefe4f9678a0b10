using System.CommandLine;
using Aftershock.Host.Hosting;
using Aftershock.Host.Refitting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Sources.Mqtt;

namespace Aftershock.Host.Commands;

internal sealed class RunCommand : AftershockCommand
{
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
            .With("--log-level", "LEVEL", "log.level", "The lowest level to log, such as debug or warning. Default: information.")
            .WithStations()
            .WithMirror()
            .WithOffline();
    }

    /// <summary>Says where a started monitor is, which a script that asked for port 0 needs to know.</summary>
    public static void PrintAddresses(MonitorHost host, bool isExercise, Terminal terminal, bool json)
    {
        var url = host.Url.GetLeftPart(UriPartial.Authority);
        var broker = host.Services.GetRequiredService<IMqttLink>().Address.GetLeftPart(UriPartial.Authority);
        if (json)
        {
            terminal.WriteJson(new { url, mqttBroker = broker, exercise = isExercise });
        }
        else
        {
            terminal.Out.WriteLine($"Open {url} in a browser. MQTT is at {broker}. Ctrl-C stops.");
        }
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var settings = _settings.Load(parsed);
        settings.Cluster?.RequireNode();
        if (settings.Log.Format == LogFormat.Text)
        {
            settings.Warnings().ForEach(Terminal.Warn);
        }

        using var database = Database.Open(settings.DataFolder, settings.Database);
        var cached = settings with
        {
            CacheFolder = Path.Combine(settings.DataFolder, "cache"),
            Mqtt = settings.Mqtt with { SessionFolder = Path.Combine(settings.DataFolder, "mqtt-sessions") },
        };
        await using var host = MonitorHost.CreateLive(cached, database, TimeProvider.System, services =>
        {
            services.AddHostedService<RefitMemoryReclaimer>();
            if (_settings.ConfigPath(parsed) is { } path)
            {
                services.AddSettingsWatcher(new SettingsFile(path, () => _settings.Load(parsed)));
            }
        });
        await host.StartAsync(stop);
        PrintAddresses(host, isExercise: false, Terminal, WantsJson(parsed));
        await host.WaitForShutdownAsync(stop);
        return 0;
    }
}
