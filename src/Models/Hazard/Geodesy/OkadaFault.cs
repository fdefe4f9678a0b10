using Vector = (double X, double Y, double Z);

namespace Aftershock.Models.Hazard;

/// <summary>
/// The surface displacement of a rectangular fault in an elastic half-space with λ = μ. x runs along strike from above the first corner
/// of the lower edge, which lies at <c>Depth</c>. The fault rises towards +y.
/// </summary>
/// <remarks>Okada (1985), BSSA 75, 1135-1154, doi:10.1785/BSSA0750041135, equations 25 to 30. The locals keep its symbols.</remarks>
internal readonly record struct OkadaFault(double Depth, double DipDegrees, double Length, double Width)
{
    // μ/(λ + μ).
    private const double Kappa = 0.5;
    private const double Tiny = 1e-9;

    /// <summary>Slip is the hanging wall's: positive is left-lateral, reverse, and opening.</summary>
    public Vector Displacement(double x, double y, double strikeSlip, double dipSlip, double opening)
    {
        var (s, c) = Math.SinCos(double.DegreesToRadians(DipDegrees));
        if (Math.Abs(c) < Tiny)
        {
            c = 0;
        }

        var p = (y * c) + (Depth * s);
        var q = (y * s) - (Depth * c);
        Vector sum = default;
        for (var corner = 0; corner < 4; corner++)
        {
            // This is Chinnery's sum over the four corners.
            var sign = (corner is 0 or 3 ? 1 : -1) / Math.Tau;
            var (along, up, open) = Corner(x - (corner / 2 * Length), p - (corner % 2 * Width), q, s, c);
            sum.X += sign * ((opening * open.X) - (strikeSlip * along.X) - (dipSlip * up.X));
            sum.Y += sign * ((opening * open.Y) - (strikeSlip * along.Y) - (dipSlip * up.Y));
            sum.Z += sign * ((opening * open.Z) - (strikeSlip * along.Z) - (dipSlip * up.Z));
        }

        return sum;
    }

    private static (Vector Strike, Vector Dip, Vector Opening) Corner(double xi, double eta, double q, double s, double c)
    {
        var y = (eta * c) + (q * s);
        var d = (eta * s) - (q * c);
        var r = Math.Sqrt((xi * xi) + (eta * eta) + (q * q));

        // These are Okada's rules for the singular points.
        var overEta = r + eta < Tiny ? 0 : 1 / (r + eta);
        var logEta = r + eta < Tiny ? -Math.Log(r - eta) : Math.Log(r + eta);
        var a = q * overEta / r;
        var b = r + xi < Tiny ? 0 : q / (r * (r + xi));
        var theta = Math.Abs(q) < Tiny ? 0 : Math.Atan(xi * eta / (q * r));
        var (i1, i3, i4, i5) = c == 0 ? Vertical(xi, eta, q, s, y, r + d, logEta) : Dipping(xi, eta, q, s, c, r, logEta);
        var i2 = (-Kappa * logEta) - i3;
        return (
            ((xi * a) + theta + (i1 * s), (y * a) + (q * c * overEta) + (i2 * s), (d * a) + (q * s * overEta) + (i4 * s)),
            ((q / r) - (i3 * s * c), (y * b) + (c * theta) - (i1 * s * c), (d * b) + (s * theta) - (i5 * s * c)),
            ((q * a) - (i3 * s * s),
                (-d * b) - (s * ((xi * a) - theta)) - (i1 * s * s),
                (y * b) + (c * ((xi * a) - theta)) - (i5 * s * s)));
    }

    private static (double I1, double I3, double I4, double I5) Dipping(
        double xi, double eta, double q, double s, double c, double r, double logEta)
    {
        var y = (eta * c) + (q * s);
        var rd = r + (eta * s) - (q * c);
        var x = double.Hypot(xi, q);
        var i5 = Math.Abs(xi) < Tiny ? 0 : 2 * Kappa / c * Math.Atan(((eta * (x + (q * c))) + (x * (r + x) * s)) / (xi * (r + x) * c));
        var i4 = Kappa / c * (Math.Log(rd) - (s * logEta));
        return ((-Kappa * xi / (c * rd)) - (s / c * i5), (Kappa * ((y / (c * rd)) - logEta)) + (s / c * i4), i4, i5);
    }

    private static (double I1, double I3, double I4, double I5) Vertical(
        double xi, double eta, double q, double s, double y, double rd, double logEta) =>
        (-Kappa / 2 * xi * q / (rd * rd), Kappa / 2 * ((eta / rd) + (y * q / (rd * rd)) - logEta), -Kappa * q / rd, -Kappa * xi * s / rd);
}
