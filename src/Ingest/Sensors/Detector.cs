using Aftershock.Ingest.Formats;
using Aftershock.Models;

namespace Aftershock.Ingest.Sensors;

/// <summary>
/// Associates the picks of a sensor network into located earthquakes. It has no clock and no thread of its own, so live and recorded
/// messages give the same result. Only one thread may use it at a time.
/// </summary>
internal sealed class Detector(SensorOptions options)
{
    // Long enough for the S wave to cross any network that can see one earthquake.
    private const double TrackingSeconds = 240;
    private const double PickRetentionSeconds = 360;

    private const int NeighbourCount = 16;
    private const int MaxStationsPerLocation = 48;

    // At least this share of the stations that should have picked an earthquake must have done so.
    private const double MinPickedShare = 0.7;

    // Ground-motion models scatter by about half a magnitude from station to station.
    private const double MaxMagnitudeScatter = 0.7;

    private readonly Dictionary<string, StationProcessor> _processors =
        options.Stations.ToDictionary(station => station.Id, station => new StationProcessor(station, options.TriggerRatio));
    private readonly List<TrackedEvent> _events = [];

    // The inputs of the last search from each anchor pick. A search is repeated only when they change.
    private readonly Dictionary<Pick, (int Picks, int FindSilentStations)> _lastSearchInputs = [];

    /// <summary><paramref name="fallbackId"/> is the station that the topic names.</summary>
    /// <exception cref="InvalidInputException">The station is not in the list.</exception>
    public void Receive(SensorMessage message, double now, string? fallbackId = null)
    {
        var id = message.StationId ?? fallbackId ?? throw JsonFields.Missing("station (or device_id)");
        var processor = _processors.GetValueOrDefault(id)
            ?? throw new InvalidInputException($"the station '{Excerpt.From(id)}' is not in the list");
        processor.Receive(message, now);
    }

    /// <summary>The events that are new or revised since the last call, which should be about a second ago.</summary>
    public List<Detection> Evaluate(double now)
    {
        foreach (var processor in _processors.Values)
        {
            processor.Flush(now);
        }

        var picks = _processors.Values.SelectMany(processor => processor.Picks).OrderBy(pick => pick.Time).ToList();
        var active = _events.FindAll(x => now - x.FoundAt <= TrackingSeconds);
        active.ForEach(trackedEvent => Relocate(trackedEvent, picks));
        var unassociated = picks.FindAll(IsUnassociated);
        for (var i = 0; i < unassociated.Count; i++)
        {
            if (TryDeclareEvent(unassociated[i], unassociated, now) is { } trackedEvent)
            {
                _events.Add(trackedEvent);
                active.Add(trackedEvent);
                trackedEvent.Revise(null);
                Relocate(trackedEvent, picks);

                // The scan starts again on the later picks that the new event does not explain.
                unassociated = unassociated[(i + 1)..].FindAll(IsUnassociated);
                i = -1;
            }
        }

        RemoveExpired(now);
        return [.. active.Select(trackedEvent => trackedEvent.TakeUpdate(now)).OfType<Detection>()];
    }

    public List<StationHealth> Health(double now) => [.. _processors.Values.Select(processor => processor.Health(now))];

    private static double DistanceKm(StationProcessor a, StationProcessor b) => a.Station.Place.DistanceKm(b.Station.Place);

    private bool IsUnassociated(Pick pick) => pick.Owner is null && !_events.Exists(x => x.Explains(pick));

    /// <returns>Whether they differ from those of the last search from this anchor.</returns>
    private bool RecordSearchInputs(Pick anchor, int picks, int silent)
    {
        var isNew = _lastSearchInputs.GetValueOrDefault(anchor) != (picks, silent);
        _lastSearchInputs[anchor] = (picks, silent);
        return isNew;
    }

    /// <summary>Tries a pick as the first arrival of a new earthquake, together with the picks at the stations near it.</summary>
    private TrackedEvent? TryDeclareEvent(Pick anchor, List<Pick> unassociated, double now)
    {
        // No wave is slower than S. The distance in km, read as seconds, is a loose bound that saves computing most distances.
        var later = unassociated.FindAll(pick => pick.Time - anchor.Time is var delay and >= 0
            && delay < GridSearchLocator.SearchRadiusKm
            && delay <= 2 + (DistanceKm(anchor.Processor, pick.Processor) / TravelTimes.CrustVs)
                + (pick.Processor == anchor.Processor ? 30 : 0));
        if (later.DistinctBy(pick => pick.Processor).Count() < options.LeastStations)
        {
            return null;
        }

        var near = _processors.Values.Where(processor => processor.LastReceivedAt is not null)
            .OrderBy(processor => DistanceKm(anchor.Processor, processor))
            .Take(Math.Max(NeighbourCount, 2 * options.LeastStations))
            .ToHashSet();
        later.RemoveAll(pick => !near.Contains(pick.Processor));
        var silent = FindSilentStations(near, later, anchor.Time, x => anchor.Time + (DistanceKm(anchor.Processor, x) / 6), null);
        if (later.DistinctBy(pick => pick.Processor).Count() < options.LeastStations
            || !RecordSearchInputs(anchor, later.Count, silent.Count))
        {
            return null;
        }

        var origin = GridSearchLocator.Locate(anchor, later, silent);
        if (origin.Stations < options.LeastStations || !origin.Picks.Contains(anchor) || !HasEnoughNearPicks(origin))
        {
            return null;
        }

        var magnitude = PeakMagnitude.Estimate(origin, 5, options.GroundMotion);
        var isKnown = _events.Exists(x => Math.Abs(x.Origin.Time - origin.Time) < 10 && x.Origin.Place.DistanceKm(origin.Place) < 100);
        return magnitude.Scatter <= MaxMagnitudeScatter && !isKnown
            ? new TrackedEvent(anchor, origin, magnitude, now, options.GroundMotion)
            : null;
    }

    /// <summary>Real waves pass the nearer stations before they reach a far one. Local disturbances that happen to fit do not.</summary>
    private bool HasEnoughNearPicks(Hypocentre origin)
    {
        var used = origin.Picks.Select(pick => pick.Processor).ToHashSet();
        var reachKm = origin.Picks.Max(x => origin.DistanceKm(x.Processor));
        var noiseGal = used.Max(processor => processor.NoiseGal);
        var byTriggers = used.Count(processor => !processor.SendsSamples) > used.Count / 2;
        var missing = _processors.Values.Where(x => !used.Contains(x) && origin.DistanceKm(x) < reachKm).Sum(MissWeight);
        return used.Count >= MinPickedShare * (used.Count + missing);

        // How much it counts against the origin that this station has no pick.
        double MissWeight(StationProcessor processor)
        {
            var arrival = origin.ArrivalsAt(processor).P;
            if (_events.Exists(x => x.IsShaking(processor, arrival)))
            {
                return 0;
            }

            if (processor.SendsSamples)
            {
                return processor.CouldHavePicked(arrival - StaLta.ConfirmSeconds - 2) && processor.NoiseGal <= 3 * noiseGal ? 1 : 0;
            }

            if (!byTriggers)
            {
                return 0;
            }

            return processor.LastReceivedAt is null ? 0.5 : 1;
        }
    }

    /// <summary>Locates an earthquake again with every pick that may belong to it, and estimates its magnitude again.</summary>
    private void Relocate(TrackedEvent trackedEvent, List<Pick> picks)
    {
        var origin = trackedEvent.Origin;
        var byStation = picks
            .Where(pick => pick.Owner == trackedEvent || (pick.Owner is null && trackedEvent.Explains(pick) && IsNearArrival(pick)))
            .GroupBy(pick => pick.Processor)
            .ToList();

        // In a dense network, a sample of the stations at all distances locates as well as all of them.
        var stride = 1 + (byStation.Count / MaxStationsPerLocation);
        var sample = byStation.Where((_, i) => i < NeighbourCount || i % stride == 0);
        var chosen = sample.SelectMany(x => x).Union([trackedEvent.Anchor]).ToList();
        var nearest = _processors.Values.OrderBy(origin.DistanceKm).Take(NeighbourCount);
        var silent = FindSilentStations(nearest, byStation.SelectMany(x => x), origin.Time, x => origin.ArrivalsAt(x).P, trackedEvent);

        // The negative count keeps these inputs apart from those of the search that declared the event.
        var moved = RecordSearchInputs(trackedEvent.Anchor, chosen.Count, -1 - silent.Count)
            ? GridSearchLocator.Locate(trackedEvent.Anchor, chosen, silent)
            : null;
        trackedEvent.Revise(moved?.Stations >= options.LeastStations ? moved : null);

        bool IsNearArrival(Pick pick) =>
            pick.Time <= origin.ArrivalsAt(pick.Processor).S + 10 + (origin.UncertaintyKm / TravelTimes.CrustVs);
    }

    /// <summary>The stations that have no pick, though they could have picked by now and were not already shaking.</summary>
    private List<StationProcessor> FindSilentStations(
        IEnumerable<StationProcessor> processors,
        IEnumerable<Pick> picks,
        double from,
        Func<StationProcessor, double> arrival,
        TrackedEvent? own) =>
    [
        .. processors.Except(picks.Select(pick => pick.Processor))
            .Where(processor => processor.CouldHavePicked(from) && processor.CouldHavePicked(arrival(processor)) && processor.NoiseGal > 0)
            .Where(processor => !_events.Exists(other => other != own && other.IsShaking(processor, arrival(processor)))),
    ];

    private void RemoveExpired(double now)
    {
        // An event is kept longer than the picks that it explains, or those picks would start another event.
        _events.RemoveAll(trackedEvent => now - trackedEvent.FoundAt > 3 * PickRetentionSeconds);
        foreach (var processor in _processors.Values)
        {
            processor.Picks.RemoveAll(pick => now - pick.ReceivedAt > PickRetentionSeconds);
        }

        foreach (var pick in _lastSearchInputs.Keys.Where(pick => now - pick.ReceivedAt > PickRetentionSeconds))
        {
            _lastSearchInputs.Remove(pick);
        }
    }
}
