using Aftershock.Models.Geography;

namespace Aftershock.Models.Hazard;

/// <summary>A horizontal velocity, or its standard error, in mm a year.</summary>
public readonly record struct Velocity(double East, double North)
{
    public static Velocity operator +(Velocity a, Velocity b) => new(a.East + b.East, a.North + b.North);

    public static Velocity operator -(Velocity a, Velocity b) => new(a.East - b.East, a.North - b.North);
}

public sealed record GpsStation(string Name, GeoPoint Place, Velocity Velocity, Velocity Error)
{
    /// <summary>
    /// One station for those within a distance of each other. Where they disagree beyond their errors, its error shows that.
    /// </summary>
    internal static List<GpsStation> Merged(IEnumerable<GpsStation> stations, double withinKm)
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
        const double LeastError = 0.01;
        var weights = values.ConvertAll(x => Math.Pow(Math.Max(x.Error, LeastError), -2));
        var mean = values.Zip(weights, (x, weight) => weight * x.Value).Sum() / weights.Sum();
        var misfit = values.Zip(weights, (x, weight) => weight * Math.Pow(x.Value - mean, 2)).Sum() / Math.Max(1, values.Count - 1);
        return (mean, Math.Sqrt(Math.Max(1, misfit) / weights.Sum()));
    }
}

/// <summary>A horizontal strain rate, per year. Extension is positive.</summary>
public readonly record struct StrainRate(double EastEast, double NorthNorth, double EastNorth)
{
    private const double StrainPerMmPerKm = 1e-6;

    /// <summary>max(|e₁|, |e₂|) of the principal rates.</summary>
    public double Largest => Math.Abs((EastEast + NorthNorth) / 2) + double.Hypot((EastEast - NorthNorth) / 2, EastNorth);

    /// <summary>By central differences, with the sphere's terms, without which a rigid rotation would seem to strain.</summary>
    internal static StrainRate Of(Func<GeoPoint, Velocity> field, GeoPoint place, double stepKm)
    {
        var north = stepKm / GeoPoint.KmPerDegree;
        var east = stepKm / GeoPoint.KmPerDegree / GeoPoint.Cos(place.Latitude);
        var right = field(place with { Longitude = place.Longitude + east });
        var left = field(place with { Longitude = place.Longitude - east });
        var alongEast = right - left;
        var here = right + left;
        var alongNorth = field(place with { Latitude = place.Latitude + north }) - field(place with { Latitude = place.Latitude - north });
        var scale = StrainPerMmPerKm / (2 * stepKm);
        var curving = stepKm * Math.Tan(double.DegreesToRadians(place.Latitude)) / GeoPoint.EarthRadiusKm;
        return new StrainRate(
            scale * (alongEast.East - (curving * here.North)),
            scale * alongNorth.North,
            scale * (alongNorth.East + alongEast.North + (curving * here.East)) / 2);
    }
}
