using Aftershock.Models.Geography;
using MathNet.Numerics.LinearAlgebra;

namespace Aftershock.Models.Hazard;

/// <summary>
/// The rotation about an Euler pole that best fits some stations. With it taken out, their reference frame does not matter.
/// </summary>
internal sealed class RigidRotation
{
    private readonly Vector<double> _pole;

    public RigidRotation(IReadOnlyList<GpsStation> stations)
    {
        var design = Matrix<double>.Build.DenseOfRowArrays(stations.SelectMany(station => Rows(station.Place)));
        var velocities = Vector<double>.Build.DenseOfEnumerable(stations.SelectMany(x => new[] { x.Velocity.East, x.Velocity.North }));
        _pole = design.TransposeThisAndMultiply(design).PseudoInverse() * design.TransposeThisAndMultiply(velocities);
    }

    public Velocity At(GeoPoint place)
    {
        var rows = Rows(place);
        return new Velocity(_pole.DotProduct(CreateVector.Dense(rows[0])), _pole.DotProduct(CreateVector.Dense(rows[1])));
    }

    /// <summary>The east and north parts of ω × r, as multiples of ω.</summary>
    private static double[][] Rows(GeoPoint place)
    {
        var (sinNorth, cosNorth) = Math.SinCos(double.DegreesToRadians(place.Latitude));
        var (sinEast, cosEast) = Math.SinCos(double.DegreesToRadians(place.Longitude));
        return [[-sinNorth * cosEast, -sinNorth * sinEast, cosNorth], [sinEast, -cosEast, 0]];
    }
}
