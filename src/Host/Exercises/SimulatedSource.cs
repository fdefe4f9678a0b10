using Aftershock.Host.Common;
using Aftershock.Host.Forecasting;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sources;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Exercises;

/// <summary>
/// The demo's earthquakes: every two days an invented mainshock, and all else drawn from the regions' own models. The sensors feel
/// them first, and the agency reports them minutes later.
/// </summary>
internal sealed class SimulatedSource(IReportSink sink, CurrentForecasts forecasts, SimulatedNetwork network, ExerciseClock clock)
    : BackgroundService
{
    private const string Source = "exercise";

    private static readonly TimeSpan FirstMainshockAfter = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan MainshockPeriod = TimeSpan.FromDays(2);
    private static readonly TimeSpan PublicationDelay = TimeSpan.FromMinutes(4);
    private static readonly TimeSpan Heartbeat = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan HistoryLength = TimeSpan.FromDays(14);

    private static readonly (GeoPoint Place, double Magnitude)[] Mainshocks =
    [
        (new GeoPoint(-1.9, 99.7), 8.3),
        (new GeoPoint(-8.9, 110.2), 7.6),
        (new GeoPoint(1.2, 126.4), 7.5),
        (new GeoPoint(-2.2, 138.6), 7.3),
    ];

    private readonly Dictionary<Region, List<Earthquake>> _history =
        forecasts.Latest.Forecasts.ToDictionary(x => x.Grid.Region, _ => new List<Earthquake>());
    private readonly PriorityQueue<Func<Task>, DateTimeOffset> _schedule = new();
    private int _seed;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var start = clock.GetUtcNow() + FirstMainshockAfter;
        await sink.StoreAsync(
            ToBatch(Source, Simulate(new TimeWindow(start - HistoryLength, start - FirstMainshockAfter), null)), stoppingToken);
        network.SendHeartbeats();
        for (var number = 0; ; number++, start += MainshockPeriod)
        {
            var (place, magnitude) = Mainshocks[number % Mainshocks.Length];
            var mainshock = new Earthquake($"mainshock-{number}", start, place, 25, magnitude);
            foreach (var quake in Simulate(new TimeWindow(start, start + MainshockPeriod), mainshock))
            {
                _schedule.Enqueue(() => sink.StoreAsync(ToBatch(Source, [quake]), stoppingToken), quake.Time + PublicationDelay);
                _schedule.EnqueueRange(network.Triggers(quake).Select(trigger => (Step(trigger.Send), trigger.Time)));
            }

            var beats = Enumerable.Range(0, (int)(MainshockPeriod / Heartbeat)).Select(beat => start + (beat * Heartbeat));
            _schedule.EnqueueRange(beats.Select(time => (Step(network.SendHeartbeats), time)));
            while (_schedule.TryPeek(out _, out var time) && time < start + MainshockPeriod)
            {
                await clock.WaitUntilAsync(time, null, stoppingToken);
                await _schedule.Dequeue()();
            }
        }

        static Func<Task> Step(Action action) => () =>
        {
            action();
            return Task.CompletedTask;
        };
    }

    public static ReportBatch ToBatch(string source, IEnumerable<Earthquake> quakes) => new()
    {
        Reports = [.. quakes.Select(quake =>
        {
            var place = new GeoPoint(Math.Round(quake.Epicentre.Latitude, 3), Math.Round(quake.Epicentre.Longitude, 3));
            var time = DateTimeOffset.FromUnixTimeMilliseconds(quake.Time.ToUnixTimeMilliseconds());
            return new Report(source, quake.Id, new Origin(time, place, quake.DepthKm, Math.Round(quake.Magnitude, 1)))
            {
                Place = EmbeddedResources.Gazetteer.Describe(place),
            };
        })],
    };

    private List<Earthquake> Simulate(TimeWindow window, Earthquake? mainshock)
    {
        List<Earthquake> all = mainshock is null ? [] : [mainshock];
        foreach (var forecast in forecasts.Latest.Forecasts)
        {
            var region = forecast.Grid.Region;
            var history = _history[forecast.Grid.Region];
            history.RemoveAll(quake => quake.Time < window.From - (4 * HistoryLength));
            if (mainshock is not null && region.Contains(mainshock.Epicentre))
            {
                history.Add(mainshock);
            }

            // The limit keeps the invented mainshock the largest earthquake.
            var simulator = new EtasSimulator(forecast.Model, ++_seed) { MaxMagnitude = mainshock is null ? 5.8 : 7.2 };
            var events = simulator.Simulate(region, window, history).Where(quake => region.Contains(quake.Epicentre)).ToList();
            history.AddRange(events);
            all.AddRange(events);
        }

        return [.. all.Order(Earthquake.ByTime)];
    }
}
