using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Simulation;

/// <summary>A simulated earthquake, some days after the start of a forecast.</summary>
public readonly record struct FutureEvent(double Days, GeoPoint Place, double Magnitude);

/// <summary>What was kept of each continuation, and how many of them were cut short because they ran away.</summary>
public sealed record SimulationRun<T>(IReadOnlyList<T> Results, int Capped);

/// <summary>Ways in which a catalogue may go on through a window, under a model. The same inputs always give the same ones.</summary>
public sealed class Continuations
{
    private const int ChunkSize = 25;
    private const int ChunksPerRound = 8;

    private readonly SimulationInitialState _seeds;
    private readonly SimulationOptions _options;
    private readonly DeterministicParallel _workers;

    internal Continuations(SimulationInitialState seeds, SimulationOptions options, CancellationToken cancellation) =>
        (_seeds, _options, _workers) = (seeds, options, new DeterministicParallel(options.Threads, cancellation));

    public TimeSpan Horizon => _seeds.Horizon;

    internal RegionModel Model => _seeds.Model;

    /// <summary>Of a forecast's own catalogue, from its time, for each of some horizons.</summary>
    public static Continuations[] Of(
        RegionForecast forecast, IEnumerable<TimeSpan> horizons, SimulationOptions options, CancellationToken cancellation)
    {
        var workers = new DeterministicParallel(options.Threads, cancellation);
        var model = forecast.Model;

        // An event at the very instant of the forecast is known to it.
        var start = Trigger.DaysOf(forecast.Time) + 1e-9;
        var history = model.HistoryOf(forecast.Grid.Region, forecast.Surroundings, workers);
        UncertainTrigger[] triggers = [.. history.At(start, Trigger.DaysOf(options.HeardUntil ?? forecast.Time))];
        var background = new BackgroundDraw(forecast.Grid, model.Background);
        return [.. horizons.Select(x => new Continuations(new SimulationInitialState(model, background, triggers, start, x), options, cancellation))];
    }

    /// <summary>Runs them, or fewer than were asked for if they are large.</summary>
    /// <param name="keep">Given each one's events, in no order and wherever they fell, in a list that is then reused.</param>
    public SimulationRun<T> Run<T>(Func<List<FutureEvent>, T> keep)
    {
        var results = new List<T>();
        var capped = 0;
        var events = 0L;
        var count = _options.Simulations;
        while (results.Count < count && events < _options.MostEvents)
        {
            var done = results.Count;
            var round = new (T Result, int Events, bool IsCapped)[Math.Min(count - done, ChunkSize * ChunksPerRound)];
            _workers.ForChunks(round.Length, ChunkSize, (start, end) =>
            {
                var brancher = new BranchingSimulator(_seeds, new Random(unchecked((_options.Seed * 1_000_003) + done + start)));
                for (var i = start; i < end; i++)
                {
                    var isWhole = brancher.Draw();
                    round[i] = (keep(brancher.Events), brancher.Events.Count, !isWhole);
                }
            });
            results.AddRange(round.Select(x => x.Result));
            capped += round.Count(x => x.IsCapped);
            events += round.Sum(x => (long)x.Events);
        }

        return new SimulationRun<T>(results, capped);
    }
}
