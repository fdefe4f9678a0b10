using System.Data.Common;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using Aftershock.Alerting;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Notices;
using Aftershock.Alerting.Offices;
using Aftershock.Alerting.Policies;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Storage;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Alerts;

/// <summary>
/// The only writer of messages. A decision, its routings and its deliveries are stored in one transaction, and published only after it.
/// When something that held a message back may have changed, the latest message of each open alert is routed again,
/// and so is a recent notice, for the recipients that it was held from.
/// </summary>
internal sealed partial class AlertService : IDisposable
{
    // A notice that was held back for longer is not sent.
    private static readonly TimeSpan MaxNoticeHold = TimeSpan.FromDays(1);

    // A waiting message up to this age follows its recipient to a new address.
    private static readonly TimeSpan MaxRedirectAge = TimeSpan.FromDays(7);

    private readonly Lock _lock = new();
    private readonly Subject<IMessage> _messages = new();
    private readonly Subject<string> _queuedDestinations = new();
    private readonly Subject<string> _ruledDestinations = new();
    private readonly Database _database;
    private readonly AlertRepository _repository;
    private readonly OperatorActionRepository _actions;
    private readonly NodeRoles _roles;
    private readonly ILogger _logger;
    private List<Notice> _notices = [];
    private Restore? _restore;
    private bool _mustReroute = true;

    // After a write that failed, or while another node decides, the store may hold what this service has not seen.
    private bool _mustReload;
    private long _minRevision;
    private (long Message, long Action) _syncedUpTo;

    public AlertService(
        Database database,
        AlertRepository repository,
        OperatorActionRepository actions,
        InitialState initial,
        NodeRoles roles,
        TimeProvider clock,
        ILogger<AlertService> logger)
    {
        _database = database;
        _repository = repository;
        _actions = actions;
        _roles = roles;
        _logger = logger;
        Policy = initial.Policy;
        var (message, action, _) = repository.GetLatestPositions();
        _syncedUpTo = (message, action);
        Load(clock.GetUtcNow());
        _mustReload = database.IsShared;
    }

    /// <summary>Whether it has work that waits only for the next forecast.</summary>
    public bool HasPendingWork => _roles.DecidesAlerts && (_mustReload || _mustReroute);

    /// <summary>The rules, offices and channels in force.</summary>
    public AlertPolicy Policy { get; private set; }

    public IReadOnlyList<Alert> Open { get; private set; } = [];

    public IReadOnlyList<Silence> Silences { get; private set; } = [];

    public AlertRulings Rulings { get; private set; } = AlertRulings.None;

    /// <summary>Every message as it is stored, whether it is sent or held.</summary>
    public IObservable<IMessage> Messages => _messages;

    /// <summary>Each destination as something is queued for it.</summary>
    public IObservable<string> QueuedDestinations => _queuedDestinations;

    /// <summary>Each destination as an operator retries or drops one of its deliveries.</summary>
    public IObservable<string> RuledDestinations => _ruledDestinations;

    /// <summary>Whether the passing of time in this forecast could change an alert.</summary>
    public bool IsAffectedByTime(RegionForecast forecast) =>
        Open.Any(alert => alert.Message.ModelRegion == forecast.Grid.Region.Name)
        || Policy.Coordinators.Values.Any(x => x.IsWarm(forecast));

    /// <summary>It takes effect with the next forecast, which must be one made for its rules.</summary>
    public void SetPolicy(AlertPolicy policy)
    {
        lock (_lock)
        {
            Policy = policy;
            _mustReroute = true;
        }
    }

    /// <summary>Decides which alerts and notices a forecast brings, and stores them with their deliveries.</summary>
    public void Evaluate(Outlook outlook)
    {
        lock (_lock)
        {
            try
            {
                if (_roles.DecidesAlerts)
                {
                    Decide(outlook);
                }
            }
            catch (DbException error)
            {
                _mustReload = true;
                LogNotStored(_logger, error, error.Message);
            }
        }
    }

    /// <summary>In a shared store: loads and publishes the messages and actions of every node.</summary>
    public void SyncFromStore(DateTimeOffset now)
    {
        lock (_lock)
        {
            var (message, action, _) = _repository.GetLatestPositions();
            if (!_roles.DecidesAlerts && (message, action) != _syncedUpTo)
            {
                Load(now);
            }

            _mustReload |= !_roles.DecidesAlerts || action != _syncedUpTo.Action;
            var added = message == _syncedUpTo.Message ? [] : _repository.GetMessagesBetween(_syncedUpTo.Message, message);
            var ruled = action == _syncedUpTo.Action ? [] : _actions.GetRuledDestinations(_syncedUpTo.Action);
            _syncedUpTo = (message, action);
            added.ForEach(_messages.OnNext);
            ruled.ForEach(_ruledDestinations.OnNext);
        }
    }

    /// <summary>Tells the delivery workers of these destinations that a message waits.</summary>
    public void SignalDestinations(IEnumerable<string> destinations)
    {
        lock (_lock)
        {
            destinations.ToList().ForEach(_queuedDestinations.OnNext);
        }
    }

    /// <summary>Records an action, in one transaction with its <paramref name="effect"/> on the store.</summary>
    public OperatorAction Record(OperatorAction action, Action<SqlSession>? effect = null)
    {
        lock (_lock)
        {
            action = _database.Execute(sql =>
            {
                effect?.Invoke(sql);
                return OperatorActionRepository.Add(sql, action);
            });
            LoadActions(action.Time);
            _mustReroute = true;

            // In a shared store, the node that decides finds the action there.
            if (!_database.IsShared)
            {
                Commit([], [], action.Time);
                if (action.Destination is { } destination)
                {
                    _ruledDestinations.OnNext(destination);
                }
            }

            return action;
        }
    }

    /// <summary>Sends a message about the monitor itself. No silence holds it back.</summary>
    public void SendSystemMessage(SystemMessage message, IEnumerable<string> recipients, string reason)
    {
        lock (_lock)
        {
            var routings = recipients.Select(recipient => new Routing(recipient, RoutingOutcome.Sent, reason));
            var destinations = _database.Execute(sql =>
            {
                AlertRepository.AddMessage(sql, message);
                return Queue(sql, message, routings);
            });
            Publish([message], destinations);
        }
    }

    public void Dispose()
    {
        _messages.Dispose();
        _queuedDestinations.Dispose();
        _ruledDestinations.Dispose();
    }

    [LoggerMessage(LogLevel.Error, "An alert could not be stored, and will be decided again at the next forecast: {Reason}")]
    private static partial void LogNotStored(ILogger logger, Exception error, string reason);

    private void Load(DateTimeOffset now)
    {
        var open = _repository.GetOpenAlerts();
        LoadActions(now);
        Open = open;
        _restore = _repository.GetLastRestore();
        _notices = _repository.LatestSince<Notice>("notice", now - NoticeRule.CorrectionPeriod - TimeSpan.FromDays(1));
    }

    private void LoadActions(DateTimeOffset now)
    {
        Silences = _actions.GetActiveSilences(now);
        Rulings = new AlertRulings(_actions.GetAlertRulings(), _repository.GetCancelledByOperators(now - AlertRulings.CancellationPeriod));
    }

    private void Decide(Outlook outlook)
    {
        if (_mustReload)
        {
            Load(outlook.Time);
            _minRevision = _database.IsShared ? _repository.GetLatestPositions().Revision : 0;
            _mustReload = false;
            _mustReroute = true;
        }

        // After a failover this node's forecast may lag the store. Deciding on it would cancel alerts whose earthquakes have not
        // arrived yet.
        if (outlook.CatalogRevision < _minRevision)
        {
            return;
        }

        outlook = outlook with { FindMergeTarget = _actions.FindMergeTarget };
        var decisions = Policy.DecideAlerts(outlook, Open, Rulings);
        var notices = Policy.DecideNotices(outlook, _notices);
        if (Silences.Any(silence => silence.Until <= outlook.Time))
        {
            Silences = [.. Silences.Where(silence => silence.Until > outlook.Time)];
            _mustReroute = true;
        }

        if (_restore is not null)
        {
            decisions = decisions.ConvertAll(_restore.Renumber);
            notices = notices.ConvertAll(_restore.Renumber);
        }

        Commit(decisions, notices, outlook.Time);
        if (decisions.Exists(decision => decision.Alert.Message.Reason == AlertReason.CancelledByOperator))
        {
            LoadActions(outlook.Time);
        }

        _notices.RemoveAll(notice => outlook.Time - notice.Time > NoticeRule.CorrectionPeriod);
    }

    private void Commit(List<AlertDecision> decisions, List<Notice> notices, DateTimeOffset now)
    {
        var unchanged = Open.ExceptBy(decisions.Select(decision => decision.Alert.Message.AlertId), alert => alert.Message.AlertId);
        List<Alert> open = [.. unchanged.Concat(decisions.Select(decision => decision.Alert)).Where(alert => alert.IsOpen)];
        List<IMessage> added = [.. decisions.Where(decision => decision.Send).Select(decision => decision.Alert.Message), .. notices];
        List<Notice> latestNotices = [.. notices.UnionBy(_notices, notice => notice.NoticeId)];
        List<string> destinations = [];
        if (decisions.Count > 0 || added.Count > 0 || _mustReroute)
        {
            destinations = _database.Execute(Store);
        }

        Open = open;
        _notices = latestNotices;
        _mustReroute = false;
        Publish(added, destinations);

        List<string> Store(SqlSession sql)
        {
            var queued = _mustReroute ? Outbox.Redirect(sql, now - MaxRedirectAge, Policy.Channels.DestinationsOf) : [];
            added.ForEach(message => AlertRepository.AddMessage(sql, message));
            decisions.ForEach(decision => AlertRepository.SaveAlert(sql, decision.Alert));
            queued.AddRange(added.SelectMany(message => Queue(sql, message, Route(sql, message))));
            if (_mustReroute)
            {
                IEnumerable<IMessage> current =
                    [.. open.Select(alert => alert.Message), .. latestNotices.Where(notice => now - notice.IssuedAt <= MaxNoticeHold)];
                queued.AddRange(current.ExceptBy(added.Select(x => x.Id), x => x.Id).SelectMany(message => Reroute(sql, message)));
            }

            return queued;
        }
    }

    private IReadOnlyList<Routing> Route(SqlSession sql, IMessage message)
    {
        var state = new RoutingState(
            AlertRepository.GetNotifiedRecipients(sql, message.ThreadId),
            OperatorActionRepository.GetApprovedLevel(sql, message.ThreadId),
            Silences);
        return message is Notice notice ? Policy.Router.Route(notice, state) : Policy.Router.Route((AlertMessage)message, state);
    }

    private List<string> Reroute(SqlSession sql, IMessage message)
    {
        var heldFrom = AlertRepository.DeleteHolds(sql, message);
        return Queue(sql, message, Route(sql, message).Where(x => message is AlertMessage || heldFrom.Contains(x.Recipient)));
    }

    /// <returns>The destinations that the message was put in the outbox for.</returns>
    private List<string> Queue(SqlSession sql, IMessage message, IEnumerable<Routing> routings)
    {
        var queued = new List<string>();
        foreach (var routing in routings)
        {
            var destinations = Policy.Channels.DestinationsOf(routing.Recipient, message);
            if (AlertRepository.RecordRouting(sql, message, routing, destinations))
            {
                queued.AddRange(destinations);
            }
        }

        return queued;
    }

    private void Publish(List<IMessage> messages, List<string> destinations)
    {
        destinations.ForEach(_queuedDestinations.OnNext);

        // In a shared store, SyncFromStore publishes them.
        if (!_database.IsShared)
        {
            messages.ForEach(_messages.OnNext);
        }
    }
}
