using Aftershock.Alerting.Messages;
using Aftershock.Host.Health;
using Aftershock.Host.Layers;
using Aftershock.Host.Storage;

namespace Aftershock.Host.Api;

internal sealed record StatusView(
    string Version,
    DateTimeOffset Time,
    bool Ready,
    bool Exercise,
    bool Stale,
    DateTimeOffset? DataAsOf,
    double? DataAgeSeconds,
    long CatalogRevision,
    int FitsPending,
    int OpenAlerts,
    string? MqttBroker,
    IReadOnlyList<SourceView> Sources,
    IReadOnlyList<ModelStatus> Models,
    IReadOnlyList<ClusterModelStatus> ClusterModels,
    IReadOnlyList<LayerStatus> Layers,
    IReadOnlyList<Backlog> Deliveries,
    IReadOnlyDictionary<string, double> MagnitudeOffsets,
    IReadOnlyList<SystemMessage> Troubles,
    string? SettingsError,
    ExerciseView? ExerciseControls,
    string? Authority,
    DateTimeOffset? ShakingAsOf,
    SensorStatus? Sensors,
    StoreStatus Store,
    NodeStatus? Cluster,
    ClockStep? ClockStep);
