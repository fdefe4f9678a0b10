using Aftershock.Models.Numerics;

namespace Aftershock.Models.Geography;

/// <summary>A polygon on a map, with outlines anticlockwise and holes clockwise.</summary>
internal sealed class PlanePolygon(PlanePoint[][] rings)
{
    private static readonly QuadratureRule LongPanel = QuadratureRule.GaussLegendre(8);
    private static readonly QuadratureRule ShortPanel = QuadratureRule.GaussLegendre(3);

    public IEnumerable<PlanePoint> Corners => rings.SelectMany(ring => ring);

    /// <summary>Returns the intervals of a line of constant y that lie inside, from left to right.</summary>
    public IEnumerable<(double Left, double Right)> Chords(double y) => rings
        .SelectMany(ring => ring.Select((to, i) => (From: ring[(i + ring.Length - 1) % ring.Length], To: to)))
        .Where(edge => (edge.From.Y > y) != (edge.To.Y > y))
        .Select(edge => double.Lerp(edge.From.X, edge.To.X, (y - edge.From.Y) / (edge.To.Y - edge.From.Y)))
        .Order()
        .Chunk(2)
        .Select(ends => (ends[0], ends[1]));

    public static PlanePolygon Rectangle(double left, double bottom, double right, double top) =>
        new([[new(left, bottom), new(right, bottom), new(right, top), new(left, top)]]);

    /// <summary>
    /// Prepares the integral over the polygon of any density that is radially symmetric about <paramref name="centre"/>.
    /// If S(r²) is the density's mass beyond r, its mass in the polygon is <c>turns − Σ weight · S(squaredDistance)</c>:
    /// each edge closes a triangle with the centre, and takes away what lies beyond it.
    /// </summary>
    /// <returns>The turns that the outline makes round the centre: 1 inside, 0 outside, a half on an edge.</returns>
    public double RadialQuadrature(PlanePoint centre, List<double> squaredDistancesKm2, List<double> weights)
    {
        squaredDistancesKm2.Clear();
        weights.Clear();
        var turns = 0.0;
        foreach (var ring in rings)
        {
            var from = ring[^1];
            foreach (var to in ring)
            {
                turns += AddEdge(from.X - centre.X, from.Y - centre.Y, to.X - centre.X, to.Y - centre.Y, squaredDistancesKm2, weights);
                from = to;
            }
        }

        return turns;
    }

    // At a distance d from the edge's line, the place d·sinh(v) along it has r = d·cosh(v) and dθ = dv / cosh(v).
    // Every kernel is smooth in v, however close the centre is to the edge, so a few Gauss nodes are enough.
    private static double AddEdge(double x0, double y0, double x1, double y1, List<double> squaredDistancesKm2, List<double> weights)
    {
        const double OnTheLineKm = 1e-7;
        const double MaxPanelWidth = 2.5;
        var length = Math.Sqrt(((x1 - x0) * (x1 - x0)) + ((y1 - y0) * (y1 - y0)));
        var signedDistance = ((x0 * y1) - (x1 * y0)) / length;
        var distance = Math.Abs(signedDistance);
        if (!(distance > OnTheLineKm))
        {
            return 0;
        }

        var along = ((x0 * (x1 - x0)) + (y0 * (y1 - y0))) / length;
        var start = Math.Asinh(along / distance);
        var span = Math.Asinh((along + length) / distance) - start;
        var rule = span < 0.2 ? ShortPanel : LongPanel;
        var panels = (int)Math.Ceiling(span / MaxPanelWidth);
        var turnsPerRadian = Math.Sign(signedDistance) / Math.Tau;
        for (var panel = 0; panel < panels; panel++)
        {
            for (var k = 0; k < rule.Nodes.Length; k++)
            {
                var cosh = Math.Cosh(start + ((panel + rule.Nodes[k]) * span / panels));
                squaredDistancesKm2.Add(distance * distance * cosh * cosh);
                weights.Add(turnsPerRadian * rule.Weights[k] * span / panels / cosh);
            }
        }

        return turnsPerRadian * (Math.Atan2(along + length, distance) - Math.Atan2(along, distance));
    }
}
