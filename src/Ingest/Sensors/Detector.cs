using Aftershock.Ingest.Formats;
using Aftershock.Models;

namespace Aftershock.Ingest.Sensors;

/// <summary>
/// Turns a network's messages into located earthquakes. It has no clock and no thread of its own, so live and recorded messages give
/// the same. Only one thread may use it at a time.
/// </summary>
internal sealed class Detector(SensorOptions options)
{
    // Long enough for the S wave to cross any network that can see one earthquake.
    private const double TrackingSeconds = 240;
    private const double PickRetentionSeconds = 360;

    private const int NeighbourCount = 16;
    private const int MaxStationsPerLocation = 48;

    // Of the stations that should have seen an earthquake, the share that must have.
    private const double MinPickedShare = 0.7;

    // Ground-motion models scatter by about half a magnitude from station to station.
    private const double MaxMagnitudeScatter = 0.7;

    private readonly Dictionary<string, StationProcessor> _processors =
        options.Stations.ToDictionary(station => station.Id, station => new StationProcessor(station, options.TriggerRatio));
    private readonly List<TrackedEvent> _events = [];

    // How many picks each search last had. It is not repeated until there are others.
    private readonly Dictionary<Pick, (int Picks, int FindSilentStations)> _lastSearchInputs = [];

    /// <summary><paramref name="fallbackId"/> is the station that the topic names.</summary>
    /// <exception cref="InvalidInputException">The station is not in the list.</exception>
    public void Receive(SensorMessage message, double now, string? fallbackId = null)
    {
        var id = message.StationId ?? fallbackId ?? throw JsonFields.Missing("station (or device_id)");
        var processor = _processors.GetValueOrDefault(id) ?? throw new InvalidInputException($"the station '{Excerpt.From(id)}' is not in the list");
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
        var active = _events.FindAll(trackedEvent => now - trackedEvent.FoundAt <= TrackingSeconds);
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
                unassociated = unassociated[(i + 1)..].FindAll(IsUnassociated);
                i = -1;
            }
        }

        RemoveExpired(now);
        return [.. active.Select(trackedEvent => trackedEvent.TakeUpdate(now)).OfType<Detection>()];
    }

    public List<StationHealth> Health(double now) => [.. _processors.Values.Select(processor => processor.Health(now))];

    private static double DistanceKm(StationProcessor a, StationProcessor b) => a.Station.Place.DistanceKm(b.Station.Place);

    private bool IsUnassociated(Pick pick) => pick.Owner is null && !_events.Exists(trackedEvent => trackedEvent.Explains(pick));

    private bool RecordSearchInputs(Pick anchor, int picks, int silent)
    {
        var isNew = _lastSearchInputs.GetValueOrDefault(anchor) != (picks, silent);
        _lastSearchInputs[anchor] = (picks, silent);
        return isNew;
    }

    /// <summary>Tries a pick as the first of a new earthquake, with those at the stations round it.</summary>
    private TrackedEvent? TryDeclareEvent(Pick anchor, List<Pick> unassociated, double now)
    {
        // No wave is slower between two stations than S.
        var later = unassociated.FindAll(pick => pick.Time - anchor.Time is var delay and >= 0
            && delay < GridSearchLocator.SearchRadiusKm
            && delay <= 2 + (DistanceKm(anchor.Processor, pick.Processor) / TravelTimes.CrustVsKmPerSecond) + (pick.Processor == anchor.Processor ? 30 : 0));
        if (later.DistinctBy(pick => pick.Processor).Count() < options.LeastStations)
        {
            return null;
        }

        var near = _processors.Values.Where(processor => processor.LastReceivedAt is not null)
            .OrderBy(processor => DistanceKm(anchor.Processor, processor))
            .Take(Math.Max(NeighbourCount, 2 * options.LeastStations))
            .ToHashSet();
        later.RemoveAll(pick => !near.Contains(pick.Processor));
        var silent = FindSilentStations(near, later, anchor.Time, processor => anchor.Time + (DistanceKm(anchor.Processor, processor) / 6), null);
        if (later.DistinctBy(pick => pick.Processor).Count() < options.LeastStations || !RecordSearchInputs(anchor, later.Count, silent.Count))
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
        return magnitude.Scatter <= MaxMagnitudeScatter && !isKnown ? new TrackedEvent(anchor, origin, magnitude, now, options.GroundMotion) : null;
    }

    /// <summary>Waves that reach a far station have passed the nearer ones. Knocks that happen to fit have not.</summary>
    private bool HasEnoughNearPicks(Hypocentre origin)
    {
        var used = origin.Picks.Select(pick => pick.Processor).ToHashSet();
        var reachKm = origin.Picks.Max(x => origin.DistanceKm(x.Processor));
        var noiseGal = used.Max(processor => processor.NoiseGal);
        var byTriggers = used.Count(processor => !processor.SendsSamples) > used.Count / 2;
        var missing = _processors.Values.Where(processor => !used.Contains(processor) && origin.DistanceKm(processor) < reachKm).Sum(processor =>
        {
            var arrival = origin.ArrivalsAt(processor).P;
            return _events.Exists(trackedEvent => trackedEvent.IsShaking(processor, arrival)) ? 0
                : processor.SendsSamples ? (processor.CouldHavePicked(arrival - StaLta.ConfirmSeconds - 2) && processor.NoiseGal <= 3 * noiseGal ? 1 : 0)
                : !byTriggers ? 0
                : processor.LastReceivedAt is null ? 0.5 : 1;
        });
        return used.Count >= MinPickedShare * (used.Count + missing);
    }

    /// <summary>Locates an earthquake again with every pick that may be its own, and sizes it again.</summary>
    private void Relocate(TrackedEvent trackedEvent, List<Pick> picks)
    {
        var origin = trackedEvent.Origin;
        var own = picks.Where(pick => pick.Owner == trackedEvent || (pick.Owner is null && trackedEvent.Explains(pick) && IsNearItsWaves(pick)))
            .GroupBy(pick => pick.Processor)
            .ToList();

        // In a dense network a sample, over all distances, does as well as all.
        var stride = 1 + (own.Count / MaxStationsPerLocation);
        var chosen = own.Where((_, i) => i < NeighbourCount || i % stride == 0).SelectMany(x => x).Union([trackedEvent.Anchor]).ToList();
        var nearest = _processors.Values.OrderBy(origin.DistanceKm).Take(NeighbourCount);
        var silent = FindSilentStations(nearest, own.SelectMany(x => x), origin.Time, processor => origin.ArrivalsAt(processor).P, trackedEvent);
        var moved = RecordSearchInputs(trackedEvent.Anchor, chosen.Count, -1 - silent.Count) ? GridSearchLocator.Locate(trackedEvent.Anchor, chosen, silent) : null;
        trackedEvent.Revise(moved?.Stations >= options.LeastStations ? moved : null);

        bool IsNearItsWaves(Pick pick) => pick.Time <= origin.ArrivalsAt(pick.Processor).S + 10 + (origin.UncertaintyKm / TravelTimes.CrustVsKmPerSecond);
    }

    /// <summary>The stations that would have picked by now, were not already shaking, and did not.</summary>
    private List<StationProcessor> FindSilentStations(
        IEnumerable<StationProcessor> processors, IEnumerable<Pick> picks, double from, Func<StationProcessor, double> arrival, TrackedEvent? own) =>
    [
        .. processors.Except(picks.Select(pick => pick.Processor))
            .Where(processor => processor.CouldHavePicked(from) && processor.CouldHavePicked(arrival(processor)) && processor.NoiseGal > 0)
            .Where(processor => !_events.Exists(trackedEvent => trackedEvent != own && trackedEvent.IsShaking(processor, arrival(processor)))),
    ];

    private void RemoveExpired(double now)
    {
        // An earthquake outlives the picks that it explains, or they would start another.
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
