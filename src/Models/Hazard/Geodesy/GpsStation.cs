using Aftershock.Models.Geography;

namespace Aftershock.Models.Hazard;

public sealed record GpsStation(string Name, GeoPoint Place, Velocity Velocity, Velocity Error)
{
    /// <summary>
    /// Merges the stations within a distance of each other. Where they disagree beyond their errors, the merged error shows that.
    /// </summary>
    internal static List<GpsStation> Merge(IEnumerable<GpsStation> stations, double withinKm)
    {
        var groups = new List<List<GpsStation>>();
        foreach (var station in stations)
        {
            if (groups.Find(group => group[0].Place.DistanceKm(station.Place) <= withinKm) is { } near)
            {
                near.Add(station);
            }
            else
            {
                groups.Add([station]);
            }
        }

        return groups.ConvertAll(group =>
        {
            var east = Mean([.. group.Select(x => (x.Velocity.East, x.Error.East))]);
            var north = Mean([.. group.Select(x => (x.Velocity.North, x.Error.North))]);
            return group[0] with { Velocity = new Velocity(east.Value, north.Value), Error = new Velocity(east.Error, north.Error) };
        });
    }

    private static (double Value, double Error) Mean(List<(double Value, double Error)> values)
    {
        const double MinError = 0.01;
        var weights = values.ConvertAll(x => Math.Pow(Math.Max(x.Error, MinError), -2));
        var mean = values.Zip(weights, (x, weight) => weight * x.Value).Sum() / weights.Sum();
        var misfit = values.Zip(weights, (x, weight) => weight * Math.Pow(x.Value - mean, 2)).Sum() / Math.Max(1, values.Count - 1);
        return (mean, Math.Sqrt(Math.Max(1, misfit) / weights.Sum()));
    }
}
