using Aftershock.Host.Layers;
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

/// <summary>Every setting, checked, with its default. docs/settings.md describes them.</summary>
internal sealed record MonitorSettings
{
    public string DataFolder { get; init; } = "aftershock-data";

    public string Urls { get; init; } = "http://127.0.0.1:8080";

    /// <summary>The origins whose pages may use the API, or "*" for all.</summary>
    public IReadOnlyList<string> CorsOrigins { get; init; } = [];

    public IReadOnlyList<Region> Regions { get; init; } = Settings.Regions.Indonesia;

    public ModelKind Model { get; init; } = ModelKind.Operational;

    public ModelledRange Range { get; init; } = ModelledRange.Default;

    public TimeSpan RefitInterval { get; init; } = TimeSpan.FromDays(1);

    public int RefitBurstEvents { get; init; } = 50;

    public TimeSpan ClusterRefitInterval { get; init; } = TimeSpan.FromDays(7);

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

    /// <summary>What being offline switched off.</summary>
    public IReadOnlyList<string> SwitchedOff { get; init; } = [];

    /// <summary>Set by the commands whose earthquakes are not real, never by a file.</summary>
    public bool Exercise { get; init; }
}
