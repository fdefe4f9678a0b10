using Aftershock.Alerting.Policies;
using Aftershock.Ingest.Association;
using Aftershock.Ingest.Sensors;
using Aftershock.Ingest.Sources.Bmkg;
using Aftershock.Ingest.Sources.Fdsn;
using Aftershock.Ingest.Sources.Mqtt;
using Aftershock.Ingest.Sources.Usgs;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Settings;

/// <summary>Every setting, checked, with its default. docs/reference/settings.md describes them.</summary>
internal sealed record MonitorSettings
{
    public string DataFolder { get; init; } = "aftershock-data";

    /// <summary>Where forecasts are cached for a quick restart. The run command sets it; null caches nothing.</summary>
    public string? CacheFolder { get; init; }

    /// <summary>How often forecasts are computed again when no earthquake arrives. No file sets it.</summary>
    public TimeSpan TickPeriod { get; init; } = TimeSpan.FromSeconds(5);

    public ApiOptions Api { get; init; } = new();

    /// <summary>PostgreSQL's connection string. Null keeps the data in the data folder.</summary>
    public string? Database { get; init; }

    public string StoreName => Database is null ? DataFolder : "PostgreSQL";

    /// <summary>Null for one machine.</summary>
    public NodeOptions? Cluster { get; init; }

    public RetentionOptions Retention { get; init; } = new(null, null);

    public LogOptions Log { get; init; } = new();

    public IReadOnlyList<Region> Regions { get; init; } = Settings.Regions.Indonesia;

    public ModelKind Model { get; init; } = ModelKind.Operational;

    public BackgroundKind Background { get; init; } = BackgroundKind.Auto;

    public ModelledRange Range { get; init; } = ModelledRange.Default;

    public RefitOptions Refit { get; init; } = new();

    public LayerSettings Layers { get; init; } = new();

    /// <summary>Null when USGS is switched off.</summary>
    public UsgsOptions? Usgs { get; init; }

    /// <summary>Null when BMKG is switched off.</summary>
    public BmkgOptions? Bmkg { get; init; }

    public IReadOnlyList<FdsnOptions> Fdsn { get; init; } = [];

    public HarmonizationOptions Harmonization { get; init; } = new();

    public MqttOptions Mqtt { get; init; } = new();

    /// <summary>Null without a station list.</summary>
    public SensorOptions? Sensors { get; init; }

    /// <summary>Whether silence on the broker means that there was no earthquake.</summary>
    public bool MqttIsComplete { get; init; }

    /// <summary>Null when the shaking forecast is switched off.</summary>
    public ShakingSettings? Shaking { get; init; } = new();

    public AlertingSettings Alerting { get; init; } = new();

    /// <summary>The hosts that are not contacted, because the monitor is offline.</summary>
    public IReadOnlyList<string> SwitchedOff { get; init; } = [];

    /// <summary>Set by the commands whose earthquakes are not real, never by a file.</summary>
    public bool Exercise { get; init; }
}
