using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Sources.Bmkg;
using Aftershock.Ingest.Sources.Fdsn;
using Aftershock.Ingest.Sources.Usgs;

namespace Aftershock.Host.Tests.BadDays;

/// <summary>Runs a new monitor through one scenario, in rounds of polling, deciding and delivering, and then checks the outcome.</summary>
internal sealed class Episode : IDisposable
{
    // Polling every minute would be too slow. The rounds follow each change closely, and are hours apart otherwise.
    private const int MaxMinutesBetweenRounds = 300;
    private const double MinFollowedMagnitude = 5.5;

    // With rounds five minutes apart, this keeps the usual quarter of an hour between comparisons after a fault begins.
    private const int PollsPerComparison = 3;
    private const int MaxWritesBeforeDeath = 14;

    private static readonly TimeSpan RoundLength = TimeSpan.FromMinutes(1);
    private static readonly int[] MinutesIntoSourceFault = [-1, 5, 10, 15];

    private readonly SimulationClock _clock = new(Scenario.Start);
    private readonly string _folder = CreateFolder();
    private readonly List<DateTimeOffset> _starts = [];
    private readonly Scenario _scenario;
    private readonly Tally _tally;
    private readonly Random _random;
    private readonly ServedLog _served;
    private readonly Recipients _recipients;
    private readonly HttpClient _http;
    private SimulatedMonitor _monitor;
    private Fault _monitorFault;
    private DateTimeOffset? _backupAt;

    public Episode(int seed, Tally tally)
    {
        _tally = tally;
        _scenario = Scenario.Draw(seed, tally);
        _random = new Random(~seed + int.MaxValue);
        _served = new ServedLog(_scenario, _clock) { CanMonitorStore = () => _monitor is { IsDiskFull: false } && _monitorFault is null };
        _recipients = new Recipients(_scenario, _clock, _random);
        var servers = _recipients.All.ToDictionary(inbox => inbox.Name, SimulatedServer (inbox) => inbox);
        servers["usgs"] = new UsgsServer(_scenario, _clock, _random, _served);
        servers["fdsn"] = new FdsnServer(_scenario, _clock, _random, _served);
        servers["bmkg"] = new BmkgServer(_scenario, _clock, _random, _served);
        _http = new HttpClient(new InMemoryNetwork(servers)) { Timeout = Timeout.InfiniteTimeSpan };
        Timeline = new Timeline(_scenario);
    }

    public Timeline Timeline { get; }

    private DateTimeOffset Now => _clock.GetUtcNow();

    private string BackupPath => Path.Combine(_folder, "backup.db");

    public List<Violation> Run()
    {
        var changes = new Queue<DateTimeOffset>(ListChanges().Where(time => time > Scenario.Start).Append(Scenario.End).Order());
        while (Now <= Scenario.End)
        {
            RunRound();
            while (changes.TryPeek(out var change) && change <= Now - RoundLength)
            {
                changes.Dequeue();
            }

            var latest = Now.AddMinutes(_random.Next(MaxMinutesBetweenRounds / 2, MaxMinutesBetweenRounds));
            var next = changes.TryPeek(out var first) && first < latest ? first : latest;
            _clock.AdvanceTo(next > Now ? next : Now);
        }

        return Check();
    }

    public void Dispose()
    {
        _monitor?.Dispose();
        _http.Dispose();
        Directory.Delete(_folder, recursive: true);
    }

    /// <summary>The store syncs at every commit, which costs nothing in a file system in memory.</summary>
    private static string CreateFolder() =>
        Path.Combine(Directory.Exists("/dev/shm") ? "/dev/shm" : Path.GetTempPath(), $"aftershock-{Guid.NewGuid():N}");

    private IEnumerable<DateTimeOffset> ListChanges() =>
    [
        .. _scenario.Publications.Where(x => x.Values.Magnitude >= MinFollowedMagnitude).Select(x => x.At),
        .. _scenario.Faults.SelectMany(fault => new[] { fault.Period.From, fault.Period.To }),
        .. _scenario.Faults.Where(fault => fault.Party == _scenario.CompleteAgency)
            .SelectMany(fault => MinutesIntoSourceFault.Select(minutes => fault.Period.From.AddMinutes(minutes))),
    ];

    private void RunRound()
    {
        ApplyMonitorFault();
        _monitor?.Poll();
        _clock.AdvanceTo(Now + RoundLength);
        _monitor?.DecideAndDeliver();
        _tally.Add("Monitor", "rounds");
        if (_monitor?.IsDead == true)
        {
            Stop();
        }
    }

    private void ApplyMonitorFault()
    {
        var fault = _scenario.Faults.FirstOrDefault(x => x.Party == Party.Monitor && x.Period.Contains(Now));
        if (fault != _monitorFault)
        {
            EndMonitorFault();
            _monitorFault = fault;
            BeginMonitorFault();
        }

        if (_monitor is null && fault is null)
        {
            Start();
        }

        // The backup for a restore is made one to three days before it.
        var backupAge = TimeSpan.FromDays(_random.Between(1, 3));
        if (_backupAt is null && _monitor is not null && _scenario.Faults.Any(x => IsRestoreWithin(x, backupAge)))
        {
            StoreBackup.Create(_folder, null, BackupPath);
            _backupAt = Now;
            Timeline.Add(Now, "a backup is made");
        }
    }

    private bool IsRestoreWithin(Fault fault, TimeSpan time) =>
        fault.Kind == FaultKind.Restored && fault.Period.From > Now && fault.Period.From < Now + time;

    private void BeginMonitorFault()
    {
        switch (_monitorFault?.Kind)
        {
            case FaultKind.DiskFull:
                _monitor?.SetDiskFull(true);
                break;
            case FaultKind.Killed:
                _monitor?.DieAfterWrites(_random.Next(MaxWritesBeforeDeath));
                break;
            case FaultKind.Restored:
                Stop();
                break;
        }
    }

    private void EndMonitorFault()
    {
        switch (_monitorFault?.Kind)
        {
            case FaultKind.DiskFull:
                _monitor?.SetDiskFull(false);
                break;
            case FaultKind.Killed:
                Stop();
                break;
            case FaultKind.Restored when _backupAt is { } backupAt:
                Restore(backupAt);
                break;
        }
    }

    private void Restore(DateTimeOffset backupAt)
    {
        StoreBackup.Restore(BackupPath, _folder, null, replace: true);

        // The restore command reads the system's clock.
        using var database = Database.Open(_folder);
        database.Execute("UPDATE restores SET restored_at = $1 WHERE restored_at > $1", Now);
        _served.ForgetSince(backupAt);
        _backupAt = null;
    }

    private void Start()
    {
        var historyStart = Scenario.Start.AddDays(-Scenario.HistoryDays);
        var hasUsgs = _scenario.CompleteAgency == Party.Usgs;
        var usgs = new UsgsOptions
        {
            Url = InMemoryNetwork.Address("usgs"),
            Regions = [Scenario.Region.Bounds],
            HistoryStart = historyStart,
            PollsPerComparison = PollsPerComparison,
        };
        var fdsn = new FdsnOptions("fdsn", InMemoryNetwork.Address("fdsn")) { Regions = [Scenario.Region.Bounds] };
        var settings = new MonitorSettings
        {
            DataFolder = _folder,
            Regions = [Scenario.Region],
            Shaking = null,
            Usgs = hasUsgs ? usgs : null,
            Fdsn = [fdsn with { HistoryStart = hasUsgs ? null : historyStart }],
            Bmkg = new BmkgOptions { Url = InMemoryNetwork.Address("bmkg") },
            Alerting = _recipients.ToSettings(),
        };
        _monitor = new SimulatedMonitor(settings, _http, _clock, _random);
        _starts.Add(Now);
        _tally.Add("Monitor", "starts");
        Timeline.Add(Now, $"the monitor starts, with {string.Join(", ", _scenario.Agencies)}");
        _monitor.DecideAndDeliver();
    }

    private void Stop()
    {
        if (_monitor is not null)
        {
            Timeline.Add(Now, "the monitor stops");
            _clock.DropTimers();
            _monitor.Dispose();
            _monitor = null;
        }
    }

    private List<Violation> Check()
    {
        foreach (var (at, _, message) in _recipients.Province.Receipts.Concat(_recipients.Operator.Receipts))
        {
            Timeline.Add(at, $"    message {message}");
        }

        return
        [
            .. new MessageChecks(_scenario, _served, _tally).Run(_recipients.Province),
            .. new DeliveryChecks(_recipients, _starts, _tally).Run(),
            .. new CatalogChecks(_scenario, _tally).Run(_monitor.ReadCatalog()),
            .. new LastMessageChecks(_scenario, _served, _recipients, _tally).Run(),
        ];
    }
}
