using Aftershock.Models.Geography;

namespace Aftershock.Models.Clusters;

/// <summary>
/// A region on its map, cut into 256 by 256 pixels over its bounding box. Pixels are numbered row by row from the south-west.
/// </summary>
internal sealed class ObservationWindow
{
    public const int Side = 256;

    public ObservationWindow(Region region)
    {
        Region = region;
        Projection = new MapProjection(region.Bounds);
        var outline = Projection.Project(region);
        var corners = outline.Corners.ToList();
        Corner = new PlanePoint(corners.Min(p => p.X), corners.Min(p => p.Y));
        PixelWidthKm = (corners.Max(p => p.X) - Corner.X) / Side;
        PixelHeightKm = (corners.Max(p => p.Y) - Corner.Y) / Side;
        Inside = new bool[Side * Side];
        for (var row = 0; row < Side; row++)
        {
            foreach (var (left, right) in outline.Chords(Centre(row * Side).Y))
            {
                var start = (int)Math.Round((left - Corner.X) / PixelWidthKm);
                var end = (int)Math.Round((right - Corner.X) / PixelWidthKm);
                Array.Fill(Inside, true, (row * Side) + start, end - start);
            }
        }

        Pixels = [.. Enumerable.Range(0, Inside.Length).Where(i => Inside[i])];
    }

    public Region Region { get; }

    public MapProjection Projection { get; }

    public PlanePoint Corner { get; }

    public double PixelWidthKm { get; }

    public double PixelHeightKm { get; }

    public double PixelAreaKm2 => PixelWidthKm * PixelHeightKm;

    public double AreaKm2 => Pixels.Length * PixelAreaKm2;

    public double ShorterSideKm => Side * Math.Min(PixelWidthKm, PixelHeightKm);

    /// <summary>Whether each pixel's centre is in the region.</summary>
    public bool[] Inside { get; }

    /// <summary>The pixels whose centres are in the region.</summary>
    public int[] Pixels { get; }

    public PlanePoint Centre(int pixel) =>
        new(Corner.X + (((pixel % Side) + 0.5) * PixelWidthKm), Corner.Y + (((pixel / Side) + 0.5) * PixelHeightKm));

    /// <summary>Returns the pixel that holds a point, or null beyond the bounding box.</summary>
    public int? PixelAt(PlanePoint point)
    {
        const double Tolerance = 1e-6;
        var x = (point.X - Corner.X) / PixelWidthKm;
        var y = (point.Y - Corner.Y) / PixelHeightKm;
        return x is >= -Tolerance and <= Side + Tolerance && y is >= -Tolerance and <= Side + Tolerance
            ? (Math.Min(Side - 1, (int)y) * Side) + Math.Min(Side - 1, (int)x)
            : null;
    }
}
