using Aftershock.Models.Forecasts;
using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Simulation;

/// <summary>
/// Simulated catalogues: the ways in which a catalogue may continue through a window. The same inputs always give the same ones.
/// </summary>
public sealed class Continuations
{
    private const int ChunkSize = 25;
    private const int ChunksPerRound = 8;

    private readonly SimulationInitialState _state;
    private readonly SimulationOptions _options;
    private readonly DeterministicParallel _workers;

    internal Continuations(SimulationInitialState state, SimulationOptions options, CancellationToken cancellation)
    {
        _state = state;
        _options = options;
        _workers = new DeterministicParallel(options.Threads, cancellation);
    }

    public TimeSpan Horizon => _state.Horizon;

    internal RegionModel Model => _state.Model;

    /// <summary>Creates them for each of some horizons, from a forecast's own catalogue and time.</summary>
    public static Continuations[] Of(
        RegionForecast forecast, IEnumerable<TimeSpan> horizons, SimulationOptions options, CancellationToken cancellation)
    {
        var workers = new DeterministicParallel(options.Threads, cancellation);
        var model = forecast.Model;

        // An event at the very instant of the forecast is known to it.
        var start = Trigger.ToDays(forecast.Time) + 1e-9;
        var history = model.CreateHistory(forecast.Grid.Region, forecast.Surroundings, workers);
        UncertainTrigger[] triggers = [.. history.At(start, Trigger.ToDays(options.HeardUntil ?? forecast.Time))];
        var background = new BackgroundSampler(forecast.Grid, model.Background);
        var states = horizons.Select(horizon => new SimulationInitialState(model, background, triggers, start, horizon));
        return [.. states.Select(state => new Continuations(state, options, cancellation))];
    }

    /// <summary>Runs the simulations. It runs fewer than were asked for if they are large.</summary>
    /// <param name="keep">Gets each catalogue's events, in no order and wherever they fell, in a list that is then reused.</param>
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
                var simulator = new BranchingSimulator(_state, new Random(unchecked((_options.Seed * 1_000_003) + done + start)));
                for (var i = start; i < end; i++)
                {
                    var isComplete = simulator.Draw();
                    round[i] = (keep(simulator.Events), simulator.Events.Count, !isComplete);
                }
            });
            results.AddRange(round.Select(x => x.Result));
            capped += round.Count(x => x.IsCapped);
            events += round.Sum(x => (long)x.Events);
        }

        return new SimulationRun<T>(results, capped);
    }
}
