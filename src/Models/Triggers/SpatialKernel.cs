using Aftershock.Models.Geography;

namespace Aftershock.Models.Triggers;

/// <summary>The spatial density of aftershocks, f(r) = (q − 1)/(π s) · (1 + r²/s)^(−q) per km² (equation 5 of Fikra et al. 2024).</summary>
/// <remarks>
/// It computes equation 2 of docs/methods/operational.md. For a rupture, r² is the quadratic form a x² + 2 b x y + c y² of the offsets
/// east and north. Its determinant is 1, so the formula stays the same (Ogata 1998).
/// </remarks>
internal readonly record struct SpatialKernel(double ScaleKm2, double Q)
{
    /// <summary>a in the quadratic form.</summary>
    public double EastWeight { get; private init; } = 1;

    /// <summary>b in the quadratic form.</summary>
    public double CrossWeight { get; private init; }

    /// <summary>c in the quadratic form.</summary>
    public double NorthWeight => (1 + (CrossWeight * CrossWeight)) / EastWeight;

    public bool IsCircular => EastWeight == 1 && CrossWeight == 0;

    public double Peak => (Q - 1) / (Math.PI * ScaleKm2);

    /// <summary>Returns the kernel for which r² = s on an ellipse.</summary>
    public static SpatialKernel FromEllipse(Ellipse scale, double q)
    {
        var scaleKm2 = Math.Sqrt(scale.Determinant);
        return new SpatialKernel(scaleKm2, q) { EastWeight = scale.NorthKm2 / scaleKm2, CrossWeight = -scale.CrossKm2 / scaleKm2 };
    }

    public double QuantileKm(double share) => Math.Sqrt(ScaleKm2 * (Math.Pow(1 - share, 1 / (1 - Q)) - 1));

    public double SquaredDistanceKm2(PlanePoint offsetKm)
    {
        var (east, north) = offsetKm;
        return (EastWeight * east * east) + (2 * CrossWeight * east * north) + (NorthWeight * north * north);
    }

    public double Density(PlanePoint offsetKm) => Peak * Math.Pow(1 + (SquaredDistanceKm2(offsetKm) / ScaleKm2), -Q);

    /// <summary>Returns the place at a distance r from a centre. A uniform angle gives the kernel's own spread of directions.</summary>
    public GeoPoint PlaceAt(GeoPoint centre, double distanceKm, double angleRadians)
    {
        if (IsCircular)
        {
            return centre.Travel(distanceKm, angleRadians);
        }

        var (sin, cos) = Math.SinCos(angleRadians);
        var root = Math.Sqrt(EastWeight);
        return centre.AtOffset(new PlanePoint(distanceKm * (sin - (CrossWeight * cos)) / root, distanceKm * cos * root));
    }
}
