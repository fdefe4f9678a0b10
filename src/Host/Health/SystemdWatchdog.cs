using System.Net.Sockets;
using Aftershock.Alerting;
using Aftershock.Host.Common;
using Aftershock.Host.Forecasting;
using Microsoft.Extensions.Hosting.Systemd;

namespace Aftershock.Host.Health;

/// <summary>Answers systemd's watchdog only while new forecasts keep coming, so that systemd restarts a monitor that hangs.</summary>
internal sealed class SystemdWatchdog(CurrentForecasts forecasts, TimeProvider clock) : PeriodicService(TimeSpan.FromSeconds(2), clock)
{
    private readonly SystemdNotifier _systemd = new();
    private Outlook _lastSeen = forecasts.Latest;

    public void NotifyReady() => Notify(ServiceState.Ready);

    protected override Task RunOnceAsync(CancellationToken cancellation)
    {
        var latest = forecasts.Latest;
        if (!ReferenceEquals(_lastSeen, latest))
        {
            _lastSeen = latest;
            Notify(new ServiceState("WATCHDOG=1"));
        }

        return Task.CompletedTask;
    }

    private void Notify(ServiceState state)
    {
        try
        {
            _systemd.Notify(state);
        }
        catch (SocketException)
        {
            // The socket was inherited from some other service's environment.
        }
    }
}
