using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Sensors;

/// <summary>
/// Searches a grid for the origin that best explains some picks as P and S arrivals. The score is a log-likelihood ratio against noise,
/// so a stray pick costs nothing, while a near station without a pick is penalised.
/// </summary>
internal sealed class GridSearchLocator
{
    public const double SearchRadiusKm = 250;

    // A pick within three standard deviations of the P arrival adds to the score. S scores less, since it is less often picked first.
    private const double MaxPScore = 4.5;
    private const double MaxSScore = 3;
    private const double SilentStationPenalty = 2;

    // Most earthquakes that a network sees are near it, and shallow.
    private const double PenaltyPerKm = 0.01;

    // Half of χ² with two degrees of freedom at 90 percent.
    private const double ConfidenceScoreDrop = 2.3;
    private const int CoarseSteps = 20;

    private static readonly (double Km, double Cost)[] Depths = [(10, 0), (25, 0), (50, 1.5), (100, 4)];

    private readonly Pick _anchor;
    private readonly (double East, double North, Pick[] Picks)[] _stations;
    private readonly (double East, double North)[] _silent;
    private readonly TravelTimes[] _times;
    private readonly double[] _distancesKm;

    private GridSearchLocator(Pick anchor, IEnumerable<Pick> picks, IEnumerable<StationProcessor> silent)
    {
        _anchor = anchor;
        var byStation = picks.GroupBy(pick => pick.Processor).OrderBy(x => x.Key != anchor.Processor);
        _stations = [.. byStation.Select(x => WithOffset(x.Key, [.. x]))];
        _silent = [.. silent.Select(Offset)];
        _times = new TravelTimes[_stations.Length];
        _distancesKm = new double[_stations.Length];

        (double, double, Pick[]) WithOffset(StationProcessor processor, Pick[] own) =>
            (Offset(processor).East, Offset(processor).North, own);
    }

    private GeoPoint Centre => _anchor.Processor.Station.Place;

    /// <param name="anchor">The first pick, which is assumed to be real.</param>
    /// <param name="picks">All picks that may belong to the earthquake.</param>
    /// <param name="silent">Stations that could have picked, and did not.</param>
    public static Hypocentre Locate(Pick anchor, IEnumerable<Pick> picks, IEnumerable<StationProcessor> silent) =>
        new GridSearchLocator(anchor, picks, silent).Search();

    private static double Length(double east, double north) => Math.Sqrt((east * east) + (north * north));

    /// <summary>
    /// The variance of an arrival time: 0.7 s for picks and clocks, 4 percent for the velocity model, and the grid's blur.
    /// </summary>
    private static double Variance(double travelSeconds, double blurSeconds) =>
        (0.7 * 0.7) + (0.04 * 0.04 * travelSeconds * travelSeconds) + (blurSeconds * blurSeconds);

    private (double East, double North) Offset(StationProcessor processor)
    {
        var place = processor.Station.Place;
        var east = Math.IEEERemainder(place.Longitude - Centre.Longitude, 360) * KmPerDegreeEast((place.Latitude + Centre.Latitude) / 2);
        return (east, (place.Latitude - Centre.Latitude) * KmPerDegreeEast(0));
    }

    private static double KmPerDegreeEast(double latitude) => 111.195 * Math.Max(0.01, Math.Cos(double.DegreesToRadians(latitude)));

    private Hypocentre Search()
    {
        var coarse = ScoreGrid(0, 0, SearchRadiusKm / CoarseSteps, CoarseSteps);
        var rough = coarse.MaxBy(node => node.Score);
        var fine = ScoreGrid(rough.East, rough.North, 2, 10);
        var best = fine.MaxBy(node => node.Score);
        var spreadKm = coarse.Where(x => x.Score >= rough.Score - ConfidenceScoreDrop)
            .Where(x => Length(x.East - best.East, x.North - best.North) > 20)
            .Concat(fine.Where(x => x.Score >= best.Score - ConfidenceScoreDrop))
            .Max(node => Length(node.East - best.East, node.North - best.North));
        var isAtEdge = Math.Max(Math.Abs(best.East), Math.Abs(best.North)) >= SearchRadiusKm;

        var used = new List<Pick>();
        ComputeTravelTimes(best.East, best.North, best.DepthKm);
        ScoreOriginTime(best.Time, 0, used);
        var latitude = Math.Clamp(Centre.Latitude + (best.North / KmPerDegreeEast(0)), -90, 90);
        var longitude = GeoPoint.WrapLongitude(Centre.Longitude + (best.East / KmPerDegreeEast((latitude + Centre.Latitude) / 2)));
        var uncertaintyKm = isAtEdge ? SearchRadiusKm : Math.Max(2, spreadKm);
        return new Hypocentre(new GeoPoint(latitude, longitude), best.DepthKm, best.Time, uncertaintyKm, used);
    }

    private List<Node> ScoreGrid(double centreEast, double centreNorth, double stepKm, int steps)
    {
        // A node stands for its whole cell, so it must allow for the time that a wave takes to cross the cell.
        var nodes = new List<Node>();
        var blurSeconds = stepKm / 15;
        for (var column = -steps; column <= steps; column++)
        {
            for (var row = -steps; row <= steps; row++)
            {
                nodes.Add(BestNodeAt(centreEast + (column * stepKm), centreNorth + (row * stepKm), blurSeconds));
            }
        }

        return nodes;
    }

    private Node BestNodeAt(double east, double north, double blurSeconds)
    {
        var best = new Node(east, north, 0, 0, double.NegativeInfinity);
        foreach (var (depthKm, cost) in Depths)
        {
            ComputeTravelTimes(east, north, depthKm);
            foreach (var travelSeconds in (ReadOnlySpan<double>)[_times[0].FirstP, _times[0].S])
            {
                var time = _anchor.Time - travelSeconds;
                time += ScoreOriginTime(time, blurSeconds + 0.5).Shift;
                var (gain, _, farthestKm) = ScoreOriginTime(time, blurSeconds);
                var score = gain - cost - (PenaltyPerKm * _distancesKm[0]);
                if (score <= best.Score)
                {
                    continue;
                }

                foreach (var (x, y) in _silent)
                {
                    if (Length(x - east, y - north) < 0.8 * farthestKm)
                    {
                        score -= SilentStationPenalty;
                    }
                }

                if (score > best.Score)
                {
                    best = new Node(east, north, depthKm, time, score);
                }
            }
        }

        return best;
    }

    private void ComputeTravelTimes(double east, double north, double depthKm)
    {
        for (var i = 0; i < _stations.Length; i++)
        {
            _distancesKm[i] = Length(_stations[i].East - east, _stations[i].North - north);
            _times[i] = TravelTimes.Compute(_distancesKm[i], depthKm);
        }
    }

    /// <summary>
    /// Returns the score of an origin time, the weighted mean residual of the fitting picks, and their greatest distance.
    /// </summary>
    private (double Gain, double Shift, double FarthestKm) ScoreOriginTime(double time, double blurSeconds, List<Pick>? used = null)
    {
        var total = 0.0;
        var weightedResiduals = 0.0;
        var weight = 1e-9;
        var farthestKm = 0.0;
        for (var i = 0; i < _stations.Length; i++)
        {
            var (first, crustal, shear) = _times[i];
            var varianceP = Variance(first, blurSeconds);
            var varianceS = 2 * Variance(shear, blurSeconds);
            (double Gain, double Residual, double Variance, Pick? Pick) p = default, s = default;
            foreach (var pick in _stations[i].Picks)
            {
                var elapsed = pick.Time - time;
                var residualP = elapsed - (elapsed < (first + crustal) / 2 ? first : crustal);
                var residualS = elapsed - shear;
                var gainP = MaxPScore - (residualP * residualP / (2 * varianceP));
                var gainS = MaxSScore - (residualS * residualS / (2 * varianceS));
                if (gainP >= gainS && gainP > p.Gain)
                {
                    p = (gainP, residualP, varianceP, pick);
                }
                else if (gainS > gainP && gainS > s.Gain)
                {
                    s = (gainS, residualS, varianceS, pick);
                }
            }

            foreach (var (gain, residual, variance, pick) in (ReadOnlySpan<(double, double, double, Pick?)>)[p, s])
            {
                if (pick is not null)
                {
                    total += gain;
                    weightedResiduals += residual / variance;
                    weight += 1 / variance;
                    farthestKm = Math.Max(farthestKm, _distancesKm[i]);
                    used?.Add(pick);
                }
            }
        }

        return (total, weightedResiduals / weight, farthestKm);
    }

    private readonly record struct Node(double East, double North, double DepthKm, double Time, double Score);
}
