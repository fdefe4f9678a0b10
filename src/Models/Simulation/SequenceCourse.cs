using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Simulation;

/// <summary>
/// The timeline of a sequence. Each past interval is forecast from the earthquakes known at its start, though by today's model. Those ahead
/// are forecast from all that is known now.
/// </summary>
public static class SequenceCourse
{
    private const int IntervalsAhead = 3;

    // Omori's law gives about as many events to each doubling of age.
    private static readonly double[] EdgesDays = [0, 1 / 24.0, 3 / 24.0, 8 / 24.0, 1, 2, 4, 7, 14, 30, 60, 120, 240, 480];

    public static IReadOnlyList<SequenceStretch> Of(
        RegionForecast basis, ForecastArea area, SimulationOptions options, CancellationToken cancellation)
    {
        var model = basis.Model;
        var mainshock = area.Mainshock ?? throw new ArgumentException("It is not a sequence.", nameof(area));
        var history = model.CreateHistory(basis.Grid.Region, basis.Surroundings, new DeterministicParallel(options.Threads, cancellation));
        var background = new BackgroundSampler(basis.Grid, model.Background);
        var nowDays = (basis.Time - mainshock.Time).TotalDays;
        double[] agesDays = [.. Aftershocks(basis, area).Select(quake => (quake.Time - mainshock.Time).TotalDays)];

        // A very short interval on either side of the present would hold too few events to say anything.
        var past = EdgesDays.Where(x => 1.5 * x < nowDays);
        var ahead = EdgesDays.Where(x => x > 1.5 * nowDays).Take(IntervalsAhead);
        double[] edges = [.. past, nowDays, .. ahead];
        return [.. edges.Zip(edges.Skip(1), Interval).TakeWhile(interval => interval.FromDays < EdgesDays[^1])];

        SequenceStretch Interval(double fromDays, double toDays)
        {
            // An event at the very start is known to the forecast.
            var issuedDays = Math.Min(fromDays, nowDays);
            var start = Trigger.ToDays(mainshock.Time) + issuedDays + 1e-9;
            var receivedUntil = Math.Min(start, Trigger.ToDays(options.HeardUntil ?? basis.Time));
            var horizon = TimeSpan.FromDays(toDays - issuedDays);
            var state = new SimulationInitialState(model, background, history.At(start, receivedUntil), start, horizon);
            var counts = new Continuations(state, options, cancellation)
                .Run(events => events.Count(future => issuedDays + future.Days > fromDays && area.Contains(future.Place))).Results;
            var range = new CountForecast(model.Range.MinMagnitude, counts.Average(), 0, counts);
            var observed = toDays <= nowDays ? agesDays.Count(age => age > fromDays && age <= toDays) : (int?)null;
            return new SequenceStretch(fromDays, toDays, range.Expected, range.Low, range.High, observed);
        }
    }

    /// <summary>Returns the modelled events in a sequence's area since its mainshock, newest first.</summary>
    public static IEnumerable<Earthquake> Aftershocks(RegionForecast basis, ForecastArea area) =>
        basis.Events.Reverse().TakeWhile(quake => quake.Time > area.Mainshock?.Time).Where(quake => area.Contains(quake.Epicentre));
}
