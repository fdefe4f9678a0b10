using System.Data.Common;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using Aftershock.Alerting;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Notices;
using Aftershock.Alerting.Offices;
using Aftershock.Host.Storage;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Alerts;

/// <summary>
/// The only writer of messages. A decision, its routings and its deliveries are one transaction, and only then does anyone hear of it.
/// Whenever something that held a message back may have changed, the latest message of each open alert is routed again,
/// and so is a recent notice for those whom it was held from.
/// </summary>
internal sealed partial class AlertService : IDisposable
{
    private static readonly TimeSpan NoticeHeldFor = TimeSpan.FromDays(1);
    private static readonly TimeSpan RedirectedFor = TimeSpan.FromDays(7);

    private readonly Lock _gate = new();
    private readonly Subject<IMessage> _issued = new();
    private readonly Subject<string> _queued = new();
    private readonly Database _database;
    private readonly ILogger _logger;
    private List<Notice> _notices = [];
    private bool _mustRouteAgain = true;

    // After a write that failed, or while another node decides, the store may hold what this desk has not seen.
    private bool _mustLoad;
    private long _leastRevision;
    private (long Message, long Action) _followed;

    public AlertService(Database database, AlertPolicy policy, DateTimeOffset now, ILogger logger)
    {
        _database = database;
        Policy = policy;
        _logger = logger;
        Messages = new AlertRepository(database);
        Actions = new OperatorActionRepository(database);
        (_followed.Message, _followed.Action, _) = Messages.Progress();
        Load(now);
        _mustLoad = database.IsShared;
    }

    /// <summary>Whether this node is the one that decides.</summary>
    public Func<bool> Decides { get; init; } = () => true;

    /// <summary>Whether it has work that waits only for an outlook.</summary>
    public bool IsBehind => Decides() && (_mustLoad || _mustRouteAgain);

    public AlertPolicy Policy { get; private set; }

    public AlertRepository Messages { get; }

    public OperatorActionRepository Actions { get; }

    public IReadOnlyList<Alert> Open { get; private set; } = [];

    public IReadOnlyList<Silence> Silences { get; private set; } = [];

    /// <summary>Every message as it is stored, whether it is sent or held.</summary>
    public IObservable<IMessage> All => _issued;

    public IObservable<AlertMessage> Issued => _issued.OfType<AlertMessage>();

    /// <summary>Each destination as something is queued for it.</summary>
    public IObservable<string> Queued => _queued;

    /// <summary>Whether the passing of time in this forecast could change an alert.</summary>
    public bool Watches(RegionForecast forecast) =>
        Open.Any(alert => alert.Message.ModelRegion == forecast.Grid.Region.Name)
        || Policy.Coordinators.Values.Any(x => x.IsWarm(forecast));

    /// <summary>It takes effect with the next outlook, which must be one made for its rules.</summary>
    public void SetPolicy(AlertPolicy policy)
    {
        lock (_gate)
        {
            Policy = policy;
            _mustRouteAgain = true;
        }
    }

    public void Evaluate(Outlook outlook)
    {
        lock (_gate)
        {
            try
            {
                if (Decides())
                {
                    Decide(outlook);
                }
            }
            catch (DbException error)
            {
                _mustLoad = true;
                LogNotStored(_logger, error.Message);
            }
        }
    }

    /// <summary>In a shared store: takes up and passes on the messages and actions of every node.</summary>
    public void Follow(DateTimeOffset now)
    {
        lock (_gate)
        {
            var (message, action, _) = Messages.Progress();
            if (!Decides() && (message, action) != _followed)
            {
                Load(now);
            }

            _mustLoad |= !Decides() || action != _followed.Action;
            var fresh = message == _followed.Message ? [] : Messages.Between(_followed.Message, message);
            _followed = (message, action);
            fresh.ForEach(_issued.OnNext);
        }
    }

    /// <summary>For destinations that something waits for.</summary>
    public void SignalDestinations(IEnumerable<string> destinations)
    {
        lock (_gate)
        {
            destinations.ToList().ForEach(_queued.OnNext);
        }
    }

    public OperatorAction Record(OperatorAction action)
    {
        lock (_gate)
        {
            action = Actions.Add(action);
            Silences = Actions.Silences(action.Time);
            _mustRouteAgain = true;

            // In a shared store, the node that decides finds the action there.
            if (!_database.IsShared)
            {
                Commit([], [], action.Time);
            }

            return action;
        }
    }

    /// <summary>Sends word from the monitor itself. No silence holds it.</summary>
    public void SendSystemMessage(SystemMessage message, IEnumerable<string> recipients, string reason)
    {
        lock (_gate)
        {
            var routings = recipients.Select(recipient => new Routing(recipient, RoutingOutcome.Sent, reason));
            Publish([message], _database.Execute(sql =>
            {
                AlertRepository.Add(sql, message);
                return Queue(sql, message, routings);
            }));
        }
    }

    public void Dispose()
    {
        _issued.Dispose();
        _queued.Dispose();
    }

    [LoggerMessage(LogLevel.Error, "An alert could not be stored, and will be decided again at the next forecast: {Reason}")]
    private static partial void LogNotStored(ILogger logger, string reason);

    private void Load(DateTimeOffset now)
    {
        Open = Messages.Open();
        Silences = Actions.Silences(now);
        _notices = Messages.LatestSince<Notice>("notice", now - NoticeRule.CorrectionPeriod - TimeSpan.FromDays(1));
    }

    private void Decide(Outlook outlook)
    {
        if (_mustLoad)
        {
            Load(outlook.Time);
            _leastRevision = _database.IsShared ? Messages.Progress().Revision : 0;
            _mustLoad = false;
            _mustRouteAgain = true;
        }

        // An outlook from before the last decider's would cancel its alerts, for want of their earthquakes.
        if (outlook.CatalogRevision < _leastRevision)
        {
            return;
        }

        var decisions = Policy.Decide(outlook, Open);
        var notices = Policy.Decide(outlook, _notices);
        if (Silences.Any(silence => silence.Until <= outlook.Time))
        {
            Silences = [.. Silences.Where(silence => silence.Until > outlook.Time)];
            _mustRouteAgain = true;
        }

        Commit(decisions, notices, outlook.Time);
        _notices.RemoveAll(notice => outlook.Time - notice.Time > NoticeRule.CorrectionPeriod);
    }

    private void Commit(List<AlertDecision> decisions, List<Notice> notices, DateTimeOffset now)
    {
        var undecided = Open.ExceptBy(decisions.Select(decision => decision.Alert.Message.AlertId), alert => alert.Message.AlertId);
        List<Alert> open = [.. undecided.Concat(decisions.Select(decision => decision.Alert)).Where(alert => alert.IsOpen)];
        List<IMessage> fresh = [.. decisions.Where(decision => decision.Send).Select(decision => decision.Alert.Message), .. notices];
        List<Notice> latest = [.. notices.UnionBy(_notices, notice => notice.NoticeId)];
        List<IMessage> again = _mustRouteAgain
            ? [.. open.Select(alert => alert.Message), .. latest.Where(notice => now - notice.IssuedAt <= NoticeHeldFor)]
            : [];
        var queued = decisions.Count + fresh.Count == 0 && !_mustRouteAgain ? [] : _database.Execute(sql =>
        {
            var redirected = _mustRouteAgain ? Outbox.Redirect(sql, now - RedirectedFor, Policy.Addresses.DestinationsOf) : [];
            fresh.ForEach(message => AlertRepository.Add(sql, message));
            decisions.ForEach(decision => AlertRepository.Save(sql, decision.Alert));
            List<string> destinations =
            [
                .. redirected,
                .. fresh.SelectMany(message => Queue(sql, message, RoutingsOf(sql, message))),
                .. again.ExceptBy(fresh.Select(message => message.Id), message => message.Id).SelectMany(x => RouteAgain(sql, x)),
            ];
            return destinations;
        });
        Open = open;
        _notices = latest;
        _mustRouteAgain = false;
        Publish(fresh, queued);
    }

    private IReadOnlyList<Routing> RoutingsOf(SqlSession sql, IMessage message)
    {
        var state = new RoutingState(
            AlertRepository.Told(sql, message.ThreadId), OperatorActionRepository.Approved(sql, message.ThreadId), Silences);
        return message is Notice notice ? Policy.Router.Route(notice, state) : Policy.Router.Route((AlertMessage)message, state);
    }

    private List<string> RouteAgain(SqlSession sql, IMessage message)
    {
        var heldFrom = AlertRepository.Release(sql, message);
        return Queue(sql, message, RoutingsOf(sql, message).Where(x => message is AlertMessage || heldFrom.Contains(x.Recipient)));
    }

    private List<string> Queue(SqlSession sql, IMessage message, IEnumerable<Routing> routings)
    {
        var queued = new List<string>();
        foreach (var routing in routings)
        {
            var destinations = Policy.Addresses.DestinationsOf(routing.Recipient, message);
            queued.AddRange(AlertRepository.Route(sql, message, routing, destinations) ? destinations : []);
        }

        return queued;
    }

    private void Publish(List<IMessage> messages, List<string> destinations)
    {
        destinations.ForEach(_queued.OnNext);

        // Those of a shared store are passed on as they are followed.
        if (!_database.IsShared)
        {
            messages.ForEach(_issued.OnNext);
        }
    }
}
