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
    private const int ChunkSize = 50;
    private const int ChunksPerRound = 4;

    private readonly Seeds _seeds;
    private readonly Workers _workers;

    internal Continuations(Seeds seeds, Workers workers) => (_seeds, _workers) = (seeds, workers);

    /// <summary>After this many events in all, no further round of continuations starts. It bounds the time and the memory.</summary>
    public long MostEvents { get; init; } = 20_000_000;

    public int Seed { get; init; }

    /// <summary>Continues a forecast's own catalogue.</summary>
    /// <param name="forecast">Gives the model, the events and the start.</param>
    /// <param name="horizons">The lengths of the windows.</param>
    /// <param name="heardUntil">As for <see cref="RegionForecaster.Forecast"/>.</param>
    /// <param name="threads">The results do not depend on it.</param>
    /// <param name="cancellation">Stops any of the work.</param>
    public static Continuations[] Of(
        RegionForecast forecast, IEnumerable<TimeSpan> horizons, DateTimeOffset? heardUntil, int threads, CancellationToken cancellation)
    {
        var (workers, model) = (new Workers(threads, cancellation), forecast.Model);

        // An event at the very instant of the forecast is known to it.
        var start = Trigger.DaysOf(forecast.Time) + 1e-9;
        var history = model.HistoryOf(forecast.Grid.Region, forecast.Surroundings, workers);
        UncertainTrigger[] triggers = [.. history.At(start, Trigger.DaysOf(heardUntil ?? forecast.Time))];
        var background = new BackgroundDraw(forecast.Grid, model.Background);
        return [.. horizons.Select(horizon => new Continuations(new Seeds(model, background, triggers, start, horizon), workers))];
    }

    public TimeSpan Horizon => _seeds.Horizon;

    internal RegionModel Model => _seeds.Model;

    /// <summary>Runs up to a number of continuations.</summary>
    /// <param name="count">Fewer are run if they are large; see <see cref="MostEvents"/>.</param>
    /// <param name="keep">Given each one's events, in no order and wherever they fell, in a list that is then reused.</param>
    public SimulationRun<T> Run<T>(int count, Func<List<FutureEvent>, T> keep)
    {
        var (results, capped, events) = (new List<T>(), 0, 0L);
        while (results.Count < count && events < MostEvents)
        {
            var done = results.Count;
            var round = new (T Result, int Events, bool IsCapped)[Math.Min(count - done, ChunkSize * ChunksPerRound)];
            _workers.ForChunks(round.Length, ChunkSize, (start, end) =>
            {
                var brancher = new Brancher(_seeds, new Random(unchecked((Seed * 1_000_003) + done + start)));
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
