using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using MathNet.Numerics.Distributions;

namespace Aftershock.Models.Etas;

/// <summary>Simulates catalogues from a classic ETAS model, as a branching process. The same seed gives the same events.</summary>
/// <remarks>It uses <see cref="RegionModel"/>, so it lives in this folder. It keeps the namespace in which it was released.</remarks>
public sealed class EtasSimulator(RegionModel model, int seed)
{
    private readonly Random _random = new(seed);
    private int _count;

    /// <summary>The Gutenberg-Richter law is truncated at this magnitude.</summary>
    public double MaxMagnitude { get; init; } = 9;

    /// <summary>The simulation fails beyond this many events. A model with more than one aftershock per event would never stop.</summary>
    public int MaxEvents { get; init; } = 1_000_000;

    /// <summary>
    /// Returns the background events in the region, and all descendants of those and of the history, wherever they fall, oldest first.
    /// </summary>
    public IReadOnlyList<Earthquake> Simulate(Region region, TimeWindow window, IEnumerable<Earthquake> history) =>
        WithDescendants(Background(region, window), window, history);

    /// <summary>Returns the descendants of one earthquake alone, oldest first.</summary>
    public IReadOnlyList<Earthquake> Aftershocks(Earthquake mainshock, TimeSpan span) =>
        WithDescendants([], new TimeWindow(mainshock.Time, mainshock.Time + span), [mainshock]);

    private List<Earthquake> WithDescendants(List<Earthquake> events, TimeWindow window, IEnumerable<Earthquake> history)
    {
        foreach (var parent in history)
        {
            AddChildren(parent, window, events);
        }

        for (var i = 0; i < events.Count; i++)
        {
            AddChildren(events[i], window, events);
        }

        events.Sort(Earthquake.ByTime);
        return events;
    }

    private List<Earthquake> Background(Region region, TimeWindow window)
    {
        var cells = CellGrid.Covering(region.Bounds, CellGrid.ForecastCellsPerDegree);
        var events = new List<Earthquake>();
        for (var i = 0; i < cells.Count; i++)
        {
            var centre = cells.Centre(i);
            for (var n = Count(model.Background.RateAt(centre) * cells.CellAreaKm2(i / cells.Columns) * window.Days); n > 0; n--)
            {
                var place = new GeoPoint(centre.Latitude + Jitter(), GeoPoint.WrapLongitude(centre.Longitude + Jitter()));
                if (region.Contains(place))
                {
                    events.Add(NewEvent(window.From.AddDays(_random.NextDouble() * window.Days), place));
                }
            }
        }

        return events;

        double Jitter() => (_random.NextDouble() - 0.5) / cells.CellsPerDegree;
    }

    private void AddChildren(Earthquake parent, TimeWindow window, List<Earthquake> events)
    {
        var x = model.Parameters;
        var excess = parent.Magnitude - model.Range.MinMagnitude;
        var afterStart = x.ShareAfter(Math.Max(0, (window.From - parent.Time).TotalDays));
        var afterEnd = x.ShareAfter(Math.Max(0, (window.To - parent.Time).TotalDays));
        for (var n = Count(x.Productivity(excess) * (afterStart - afterEnd)); n > 0; n--)
        {
            if (events.Count >= MaxEvents)
            {
                throw new InvalidInputException($"the model runs away: the simulation passed {MaxEvents} events");
            }

            // Both kernels' distribution functions have inverses in closed form.
            var delayDays = x.CDays * (Math.Pow(double.Lerp(afterStart, afterEnd, _random.NextDouble()), 1 / (1 - x.P)) - 1);
            var distanceKm = Math.Sqrt(x.ScaleKm2(excess) * (Math.Pow(1 - _random.NextDouble(), 1 / (1 - x.Q)) - 1));
            var azimuth = Math.Tau * _random.NextDouble();
            if (distanceKm < Math.PI * GeoPoint.EarthRadiusKm)
            {
                events.Add(NewEvent(parent.Time.AddDays(delayDays), parent.Epicentre.Travel(distanceKm, azimuth)));
            }
        }
    }

    private int Count(double expected) => expected > 0 ? Poisson.Sample(_random, expected) : 0;

    private Earthquake NewEvent(DateTimeOffset time, GeoPoint place)
    {
        var shareKept = 1 - model.Magnitudes.ShareAbove(MaxMagnitude - model.Range.MinMagnitude);
        var excess = -Math.Log10(1 - (shareKept * _random.NextDouble())) / model.Magnitudes.B;
        _count++;
        return new Earthquake(FormattableString.Invariant($"sim{seed}-{_count}"), time, place, null, model.Range.MinMagnitude + excess);
    }
}
