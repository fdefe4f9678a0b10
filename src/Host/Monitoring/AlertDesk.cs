using System.Data.Common;
using System.Reactive.Subjects;
using Aftershock.Alerting;
using Aftershock.Alerting.Messages;
using Aftershock.Host.Storage;

namespace Aftershock.Host.Monitoring;

/// <summary>The only writer of alerts. It stores the coordinator's decisions, and only then lets anyone hear of them.</summary>
internal sealed partial class AlertDesk(
    AlertCoordinator coordinator, AlertRepository repository, IReadOnlyList<string> destinations, ILogger logger)
    : IDisposable
{
    private readonly Subject<AlertMessage> _issued = new();

    public IReadOnlyList<Alert> Open { get; private set; } = repository.Open();

    public IObservable<AlertMessage> Issued => _issued;

    public void Consider(Outlook outlook)
    {
        var decisions = coordinator.Decide(outlook, Open);
        if (decisions.Count == 0)
        {
            return;
        }

        try
        {
            repository.Save(decisions, destinations);
        }
        catch (DbException error)
        {
            LogNotStored(logger, error.Message);
            return;
        }

        var undecided = Open.ExceptBy(decisions.Select(decision => decision.Alert.Message.AlertId), alert => alert.Message.AlertId);
        Open = [.. undecided.Concat(decisions.Select(decision => decision.Alert)).Where(alert => alert.IsOpen)];
        foreach (var decision in decisions.Where(decision => decision.Send))
        {
            _issued.OnNext(decision.Alert.Message);
        }
    }

    public void Dispose() => _issued.Dispose();

    [LoggerMessage(LogLevel.Error, "An alert could not be stored, and will be decided again at the next forecast: {Reason}")]
    private static partial void LogNotStored(ILogger logger, string reason);
}
