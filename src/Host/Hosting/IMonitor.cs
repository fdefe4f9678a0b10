using Aftershock.Alerting.Messages;
using Aftershock.Host.Exercises;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Health;
using Aftershock.Host.Layers;
using Aftershock.Host.Nodes;
using Aftershock.Host.Pipeline;
using Aftershock.Host.Refitting;
using Aftershock.Ingest.Sensors;
using Aftershock.Ingest.Sources;
using Aftershock.Ingest.Sources.Mqtt;

namespace Aftershock.Host.Hosting;

/// <summary>What the API shows: the service, or a replay that someone watches.</summary>
internal interface IMonitor
{
    MonitorPipeline Pipeline { get; }

    LayerService Layers { get; }

    EtasRefitter Refitter { get; }

    ClusterModelRefitter Clusters { get; }

    RefitService? Refits { get; }

    /// <summary>Null when the shaking forecast is switched off.</summary>
    ShakingForecastService? Shaking { get; }

    /// <summary>Null when the earthquakes are real.</summary>
    Exercise? Exercise { get; }

    /// <summary>Null in a replay, which has no broker.</summary>
    IMqttLink? Mqtt { get; }

    /// <summary>Null without a station list.</summary>
    SensorFeed? Sensors { get; }

    IReadOnlyList<SourceHealth> SourceHealth { get; }

    IReadOnlyList<SystemMessage> OpenTroubles { get; }

    /// <summary>Null unless the store is shared.</summary>
    RoleManager? Roster { get; }

    ClockStep? ClockStep { get; }

    string? SettingsError { get; }

    /// <summary>Where it listens. Port 0 takes any free one, which is known only once started.</summary>
    Uri Url { get; }

    /// <summary>Started in this order, and stopped in reverse.</summary>
    IReadOnlyList<IHostedService> Services { get; }
}
