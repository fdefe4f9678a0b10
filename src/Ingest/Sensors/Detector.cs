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
    private const double FollowedSeconds = 240;
    private const double KeptSeconds = 360;

    private const int Neighbours = 16;
    private const int MostStationsLocating = 48;

    // Of the stations that should have seen an earthquake, the share that must have.
    private const double LeastShareSeen = 0.7;

    // Ground-motion models scatter by about half a magnitude from station to station.
    private const double MostScatter = 0.7;

    private readonly Dictionary<string, StationProcessor> _tracks =
        options.Stations.ToDictionary(station => station.Id, station => new StationProcessor(station, options.TriggerRatio));
    private readonly List<TrackedEvent> _quakes = [];

    // How many picks each search last had. It is not repeated until there are others.
    private readonly Dictionary<Pick, (int Picks, int Silent)> _tried = [];

    /// <summary><paramref name="fallbackId"/> is the station that the topic names.</summary>
    /// <exception cref="InvalidInputException">The station is not in the list.</exception>
    public void Receive(SensorMessage message, double now, string? fallbackId = null)
    {
        var id = message.StationId ?? fallbackId ?? throw JsonFields.Missing("station (or device_id)");
        var track = _tracks.GetValueOrDefault(id) ?? throw new InvalidInputException($"the station '{Excerpt.Of(id)}' is not in the list");
        track.Receive(message, now);
    }

    /// <summary>The events that are new or revised since the last call, which should be about a second ago.</summary>
    public List<Detection> Evaluate(double now)
    {
        foreach (var track in _tracks.Values)
        {
            track.Flush(now);
        }

        var picks = _tracks.Values.SelectMany(track => track.Picks).OrderBy(pick => pick.Time).ToList();
        var followed = _quakes.FindAll(quake => now - quake.FoundAt <= FollowedSeconds);
        followed.ForEach(quake => Follow(quake, picks));
        var free = picks.FindAll(IsFree);
        for (var i = 0; i < free.Count; i++)
        {
            if (Nucleate(free[i], free, now) is { } quake)
            {
                _quakes.Add(quake);
                followed.Add(quake);
                quake.Revise(null);
                Follow(quake, picks);
                free = free[(i + 1)..].FindAll(IsFree);
                i = -1;
            }
        }

        Forget(now);
        return [.. followed.Select(quake => quake.News(now)).OfType<Detection>()];
    }

    public List<StationHealth> Health(double now) => [.. _tracks.Values.Select(track => track.Health(now))];

    private static double DistanceKm(StationProcessor a, StationProcessor b) => a.Station.Place.DistanceKm(b.Station.Place);

    private bool IsFree(Pick pick) => pick.Owner is null && !_quakes.Exists(quake => quake.Explains(pick));

    private bool IsNewQuestion(Pick anchor, int picks, int silent)
    {
        var isNew = _tried.GetValueOrDefault(anchor) != (picks, silent);
        _tried[anchor] = (picks, silent);
        return isNew;
    }

    /// <summary>Tries a pick as the first of a new earthquake, with those at the stations round it.</summary>
    private TrackedEvent? Nucleate(Pick anchor, List<Pick> free, double now)
    {
        // No wave is slower between two stations than S.
        var later = free.FindAll(pick => pick.Time - anchor.Time is var delay and >= 0
            && delay < GridSearchLocator.ReachKm
            && delay <= 2 + (DistanceKm(anchor.Track, pick.Track) / TravelTimes.CrustS) + (pick.Track == anchor.Track ? 30 : 0));
        if (later.DistinctBy(pick => pick.Track).Count() < options.LeastStations)
        {
            return null;
        }

        var near = _tracks.Values.Where(track => track.HeardAt is not null)
            .OrderBy(track => DistanceKm(anchor.Track, track))
            .Take(Math.Max(Neighbours, 2 * options.LeastStations))
            .ToHashSet();
        later.RemoveAll(pick => !near.Contains(pick.Track));
        var silent = Silent(near, later, anchor.Time, track => anchor.Time + (DistanceKm(anchor.Track, track) / 6), null);
        if (later.DistinctBy(pick => pick.Track).Count() < options.LeastStations || !IsNewQuestion(anchor, later.Count, silent.Count))
        {
            return null;
        }

        var origin = GridSearchLocator.Locate(anchor, later, silent);
        if (origin.Stations < options.LeastStations || !origin.Picks.Contains(anchor) || !IsSeenWhereItShouldBe(origin))
        {
            return null;
        }

        var magnitude = PeakMagnitude.Of(origin, 5, options.GroundMotion);
        var isKnown = _quakes.Exists(x => Math.Abs(x.Origin.Time - origin.Time) < 10 && x.Origin.Place.DistanceKm(origin.Place) < 100);
        return magnitude.Scatter <= MostScatter && !isKnown ? new TrackedEvent(anchor, origin, magnitude, now, options.GroundMotion) : null;
    }

    /// <summary>Waves that reach a far station have passed the nearer ones. Knocks that happen to fit have not.</summary>
    private bool IsSeenWhereItShouldBe(Hypocentre origin)
    {
        var used = origin.Picks.Select(pick => pick.Track).ToHashSet();
        var reachKm = origin.Picks.Max(x => origin.DistanceKm(x.Track));
        var noiseGal = used.Max(track => track.NoiseGal);
        var byTriggers = used.Count(track => !track.SendsSamples) > used.Count / 2;
        var missing = _tracks.Values.Where(track => !used.Contains(track) && origin.DistanceKm(track) < reachKm).Sum(track =>
        {
            var arrival = origin.ArrivalsAt(track).P;
            return _quakes.Exists(quake => quake.Shakes(track, arrival)) ? 0
                : track.SendsSamples ? (track.Watched(arrival - StaLta.ConfirmSeconds - 2) && track.NoiseGal <= 3 * noiseGal ? 1 : 0)
                : !byTriggers ? 0
                : track.HeardAt is null ? 0.5 : 1;
        });
        return used.Count >= LeastShareSeen * (used.Count + missing);
    }

    /// <summary>Locates an earthquake again with every pick that may be its own, and sizes it again.</summary>
    private void Follow(TrackedEvent quake, List<Pick> picks)
    {
        var origin = quake.Origin;
        var own = picks.Where(pick => pick.Owner == quake || (pick.Owner is null && quake.Explains(pick) && IsNearItsWaves(pick)))
            .GroupBy(pick => pick.Track)
            .ToList();

        // In a dense network a sample, over all distances, does as well as all.
        var stride = 1 + (own.Count / MostStationsLocating);
        var chosen = own.Where((_, i) => i < Neighbours || i % stride == 0).SelectMany(x => x).Union([quake.Anchor]).ToList();
        var nearest = _tracks.Values.OrderBy(origin.DistanceKm).Take(Neighbours);
        var silent = Silent(nearest, own.SelectMany(x => x), origin.Time, track => origin.ArrivalsAt(track).P, quake);
        var moved = IsNewQuestion(quake.Anchor, chosen.Count, -1 - silent.Count) ? GridSearchLocator.Locate(quake.Anchor, chosen, silent) : null;
        quake.Revise(moved?.Stations >= options.LeastStations ? moved : null);

        bool IsNearItsWaves(Pick pick) => pick.Time <= origin.ArrivalsAt(pick.Track).S + 10 + (origin.UncertaintyKm / TravelTimes.CrustS);
    }

    /// <summary>The stations that would have picked by now, were not already shaking, and did not.</summary>
    private List<StationProcessor> Silent(
        IEnumerable<StationProcessor> tracks, IEnumerable<Pick> picks, double from, Func<StationProcessor, double> arrival, TrackedEvent? own) =>
    [
        .. tracks.Except(picks.Select(pick => pick.Track))
            .Where(track => track.Watched(from) && track.Watched(arrival(track)) && track.NoiseGal > 0)
            .Where(track => !_quakes.Exists(quake => quake != own && quake.Shakes(track, arrival(track)))),
    ];

    private void Forget(double now)
    {
        // An earthquake outlives the picks that it explains, or they would start another.
        _quakes.RemoveAll(quake => now - quake.FoundAt > 3 * KeptSeconds);
        foreach (var track in _tracks.Values)
        {
            track.Picks.RemoveAll(pick => now - pick.ReceivedAt > KeptSeconds);
        }

        foreach (var pick in _tried.Keys.Where(pick => now - pick.ReceivedAt > KeptSeconds))
        {
            _tried.Remove(pick);
        }
    }
}
