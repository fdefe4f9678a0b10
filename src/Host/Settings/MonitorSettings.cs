using System.Security.Cryptography.X509Certificates;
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

    public string Urls { get; init; } = "http://127.0.0.1:8080";

    /// <summary>PostgreSQL's connection string. Null keeps the data in the data folder.</summary>
    public string? Database { get; init; }

    public string StoreName => Database is null ? DataFolder : "PostgreSQL";

    /// <summary>Null for one machine.</summary>
    public NodeOptions? Cluster { get; init; }

    public RetentionOptions Retention { get; init; } = new(null, null);

    public LogFormat LogFormat { get; init; }

    /// <summary>For https: the server's own, and then the rest of its chain.</summary>
    public X509Certificate2Collection? Certificates { get; init; }

    /// <summary>Names that a monitor on loopback answers to, beside its own.</summary>
    public IReadOnlyList<string> Hosts { get; init; } = [];

    /// <summary>From each address beyond loopback, after a burst of ten seconds' worth.</summary>
    public int RequestsPerSecond { get; init; } = 100;

    public bool IsOnLoopback => Urls.Split(';').All(text => Uri.TryCreate(text, UriKind.Absolute, out var url) && url.IsLoopback);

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
