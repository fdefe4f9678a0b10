using System.Reactive.Disposables;
using Aftershock.Alerting.Policies;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Settings;

/// <summary>The alerting settings that were last loaded. They are the only settings that change without a restart.</summary>
internal sealed class AlertingSettingsMonitor(IOptions<MonitorSettings> options) : IOptionsMonitor<AlertingSettings>
{
    private event Action<AlertingSettings, string?>? Changed;

    public AlertingSettings CurrentValue { get; private set; } = options.Value.Alerting;

    public AlertingSettings Get(string? name) => CurrentValue;

    public IDisposable OnChange(Action<AlertingSettings, string?> listener)
    {
        Changed += listener;
        return Disposable.Create(() => Changed -= listener);
    }

    /// <summary>Calls the listeners on this thread, and throws what they throw.</summary>
    public void Set(AlertingSettings settings)
    {
        CurrentValue = settings;
        Changed?.Invoke(settings, null);
    }
}
