namespace Aftershock.Models.Geography;

/// <summary>The forecast cells over a region and a margin round it, with the share of each that lies inside.</summary>
public sealed class RegionGrid
{
    private readonly float[] _shares;

    /// <summary>The margin must reach as far as any sum over a circle will.</summary>
    public RegionGrid(Region region, double marginKm)
    {
        Region = region;
        MarginKm = marginKm;
        Cells = CellGrid.Covering(region.Bounds.Expand(marginKm), CellGrid.ForecastCellsPerDegree);
        _shares = new float[Cells.Count];

        // The margin may have moved the western edge to the other side of the antimeridian.
        var turn = 360 * Math.Round((Cells.Bounds.Centre.Longitude - region.Bounds.Centre.Longitude) / 360);
        foreach (var ring in region.Rings)
        {
            AddRing([.. ring.Select(InCells)]);
        }

        for (var i = 0; i < _shares.Length; i++)
        {
            _shares[i] = _shares[i] < 1e-6f ? 0 : Math.Min(1, _shares[i]);
            AreaKm2 += _shares[i] * Cells.CellAreaKm2(i / Cells.Columns);
        }

        GeoPoint InCells(GeoPoint p) =>
            new(Cells.RowPosition(p.Latitude), ((p.Longitude + turn) * Cells.CellsPerDegree) - Cells.FirstColumn);
    }

    public Region Region { get; }

    public double MarginKm { get; }

    public CellGrid Cells { get; }

    public double AreaKm2 { get; }

    /// <summary>The share of each cell that lies in the region, from 0 (outside) to 1 (inside).</summary>
    public ReadOnlySpan<float> Shares => _shares;

    /// <summary>The sum over the region of a quantity given per cell.</summary>
    internal double Total(ReadOnlySpan<float> perCell)
    {
        var total = 0.0;
        for (var i = 0; i < perCell.Length; i++)
        {
            total += perCell[i] * _shares[i];
        }

        return total;
    }

    /// <summary>Clips a ring to where <paramref name="depth"/> is not negative, by the Sutherland-Hodgman algorithm.</summary>
    private static List<GeoPoint> Clip(List<GeoPoint> ring, Func<GeoPoint, double> depth)
    {
        var kept = new List<GeoPoint>();
        for (var i = 0; i < ring.Count; i++)
        {
            var a = ring[i];
            var b = ring[(i + 1) % ring.Count];
            var depthA = depth(a);
            var depthB = depth(b);
            if (depthA >= 0)
            {
                kept.Add(a);
            }

            if ((depthA < 0) != (depthB < 0))
            {
                var share = depthA / (depthA - depthB);
                kept.Add(new GeoPoint(double.Lerp(a.Latitude, b.Latitude, share), double.Lerp(a.Longitude, b.Longitude, share)));
            }
        }

        return kept;
    }

    /// <summary>Adds the signed area of a ring, given in rows and columns, to each cell. A hole's is negative.</summary>
    private void AddRing(List<GeoPoint> ring)
    {
        for (var row = 0; row < Cells.Rows; row++)
        {
            var strip = Clip(Clip(ring, p => p.Latitude - row), p => row + 1 - p.Latitude);
            var before = 0.0;
            for (var column = 0; column < Cells.Columns && strip.Count > 0; column++)
            {
                var upToHere = Region.SignedArea(Clip(strip, p => column + 1 - p.Longitude));
                _shares[(row * Cells.Columns) + column] += (float)(upToHere - before);
                before = upToHere;
            }
        }
    }
}
