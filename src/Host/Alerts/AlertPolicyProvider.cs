using System.Reactive.Disposables;
using System.Reactive.Subjects;
using Aftershock.Alerting.Policies;
using Aftershock.Host.Common;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Layers;
using Aftershock.Host.Settings;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Alerts;

/// <summary>
/// Builds the alert policy, and builds it again when the settings or the layers change. A new policy goes through the pipeline,
/// so that rules and forecasts change together.
/// </summary>
internal sealed class AlertPolicyProvider : IDisposable
{
    private readonly Lock _lock = new();
    private readonly bool _isExercise;
    private readonly LayerService _layers;
    private readonly ChannelDependencies _dependencies;
    private readonly PipelineInputs _inputs;
    private readonly BehaviorSubject<ChannelRegistry> _channels;
    private readonly CompositeDisposable _subscriptions;
    private AlertingSettings _settings;

    public AlertPolicyProvider(
        IOptions<MonitorSettings> options,
        IOptionsMonitor<AlertingSettings> alerting,
        LayerService layers,
        ChannelDependencies dependencies,
        PipelineInputs inputs)
    {
        _isExercise = options.Value.Exercise;
        _layers = layers;
        _dependencies = dependencies;
        _inputs = inputs;
        _settings = alerting.CurrentValue;
        _channels = new BehaviorSubject<ChannelRegistry>(new ChannelRegistry(_settings, dependencies));
        _subscriptions = [alerting.OnChange(OnSettingsChanged)!, layers.Changes.Subscribe(_ => PostPolicy())];
    }

    /// <summary>The channels of the latest settings, and then those of each change.</summary>
    public IObservable<ChannelRegistry> Channels => _channels;

    public AlertPolicy Create() =>
        new(_settings, _channels.Value, EmbeddedResources.Gazetteer, _layers.Districts, _isExercise, _layers.IsLoading);

    public void Dispose()
    {
        _subscriptions.Dispose();
        _channels.Dispose();
    }

    private void OnSettingsChanged(AlertingSettings settings)
    {
        lock (_lock)
        {
            _settings = settings;
            _channels.OnNext(new ChannelRegistry(settings, _dependencies));
            PostPolicy();
        }
    }

    private void PostPolicy()
    {
        lock (_lock)
        {
            _inputs.Post(new PolicyChange(Create()));
        }
    }
}
