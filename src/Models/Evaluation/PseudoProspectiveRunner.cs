using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Simulation;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Evaluation;

/// <summary>Steps through a test period as the monitor would: counts come from simulations, and maps from the incremental grid.</summary>
internal sealed class PseudoProspectiveRunner(Trial trial, RegionModel model, Earthquake[] triggeringEvents, DeterministicParallel workers)
{
    private const int Simulations = 1000;
    private const double LargeMagnitude = 6.5;

    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    private readonly RegionGrid _grid = new(trial.Region, 0);

    public DailyRecord Run(ITriggerHistory history, BackgroundLevelSeries levels)
    {
        var dayCount = (int)trial.Period.Days;
        if (dayCount == 0)
        {
            throw new InvalidInputException("daily forecasts need a test period of at least a day");
        }

        var background = new BackgroundSampler(_grid, model.Background);
        var forecaster = new RegionForecaster(_grid, model);
        var maps = new SpatialTestAccumulator(_grid);
        var byDay = trial.Targets.ToLookup(quake => (int)(quake.Time - trial.Period.From).TotalDays);
        var days = new List<DailyForecast>();
        var totals = new int[Simulations];
        var applied = 0;
        var lastLargeDay = int.MinValue / 2;
        for (var day = 0; day < dayCount; day++)
        {
            var start = trial.Period.From + (day * Day);
            var changes = triggeringEvents.Skip(applied)
                .TakeWhile(quake => quake.Time < start)
                .Select(quake => new CatalogChange(null, quake))
                .ToList();
            applied += changes.Count;
            forecaster.Apply(changes, workers.Threads, workers.Cancellation);
            maps.Add(forecaster.Forecast(start, Day), [.. byDay[day]]);

            var startDays = Trigger.ToDays(start);

            // The test counts only the events in the model's range of depths.
            var triggers = history.At(startDays, startDays).Select(x => x with { Trigger = x.Trigger.Times(x.ShareInRange) });
            var state = new SimulationInitialState(model, background, triggers, startDays, Day)
            {
                BackgroundFactor = levels.FactorAt(startDays) / levels.FactorAt(Trigger.ToDays(trial.Period.From)),
            };
            var options = new SimulationOptions { Simulations = Simulations, Seed = day, Threads = workers.Threads };
            var counts = new Continuations(state, options, workers.Cancellation)
                .Run(events => events.Count(future => trial.Region.Contains(future.Place))).Results;
            for (var s = 0; s < Simulations; s++)
            {
                totals[s] += counts[s % counts.Count];
            }

            var range = new CountForecast(model.Range.MinMagnitude, counts.Average(), 0, counts);
            days.Add(new DailyForecast(start, range.Expected, range.Low, range.High, byDay[day].Count(), day - lastLargeDay <= 7));
            if (byDay[day].Any(quake => quake.Magnitude >= LargeMagnitude))
            {
                lastLargeDay = day;
            }
        }

        double[] magnitudes = [.. Enumerable.Range(0, dayCount).SelectMany(day => byDay[day]).Select(quake => quake.Magnitude)];
        return new DailyRecord(model, days, totals, magnitudes, maps);
    }
}
