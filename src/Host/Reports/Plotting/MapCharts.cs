using System.Runtime.InteropServices;
using Aftershock.Host.Common;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace Aftershock.Host.Reports;

/// <summary>Maps of a region, with its outline, the coast and the largest towns.</summary>
internal sealed class MapCharts(Region region)
{
    private const int MaxTowns = 9;

    private readonly GeoBox _box = region.Bounds;

    /// <summary>Draws something more on every map, such as faults.</summary>
    public Action<Plot>? Overlay { get; init; }

    /// <summary>Whether the map is for a phone: it then has larger names, and no outline of the region.</summary>
    public bool IsForPhone { get; init; }

    public Figure Epicentres(string name, string caption, IReadOnlyList<Earthquake> events) => Draw(name, caption, plot =>
    {
        var classes = events.GroupBy(quake => (int)Math.Floor(quake.Magnitude)).OrderBy(group => group.Key).ToList();
        foreach (var (rank, group) in classes.Index())
        {
            var colour = rank >= Math.Max(1, classes.Count - 2) ? Charts.Orange.WithAlpha(0.75) : Charts.Blue.WithAlpha(0.4);
            plot.Dots(group.Select(quake => Position(quake.Epicentre)), colour, 2.5f + (2.7f * rank), $"M{group.Key}");
        }

        plot.ShowLegend(Alignment.LowerLeft);
    });

    /// <summary>The colours span <paramref name="decades"/> powers of ten below the peak. Without it they are linear from zero.</summary>
    public Figure Heatmap(string name, string caption, CellMap map, string unit, double? decades) => Draw(name, caption, plot =>
    {
        var cells = map.Cells;
        var max = map.Values.Where(double.IsFinite).DefaultIfEmpty(1).Max();
        var top = decades is null ? max : Math.Log10(Math.Max(1e-300, max));
        var bottom = (top - decades) ?? 0;
        var values = new double[cells.Rows, cells.Columns];
        for (var i = 0; i < cells.Count; i++)
        {
            var value = decades is null ? map.Values[i] : Math.Log10(map.Values[i]);
            values[cells.Rows - 1 - (i / cells.Columns), i % cells.Columns] = Math.Max(bottom, value);
        }

        var heatmap = plot.Add.Heatmap(values);
        heatmap.Colormap = new ScottPlot.Colormaps.CustomInterpolated(
            Color.FromHex(["#fffdf0", "#fee08b", "#f98e52", "#c9303e", "#5c0a4d"]));
        heatmap.ManualRange = new ScottPlot.Range(bottom, Math.Max(top, bottom + 1e-9));
        heatmap.CellAlignment = Alignment.LowerLeft;
        heatmap.Rectangle = new CoordinateRect(cells.Bounds.West, cells.Bounds.East, cells.Bounds.South, cells.Bounds.North);
        var bar = plot.Add.ColorBar(heatmap);
        bar.Label = unit;
        bar.LabelStyle.FontSize = 12;
        bar.Width = 12;
        bar.Axis.TickGenerator = new NumericAutomatic { TargetTickCount = 5 };
        if (decades is not null)
        {
            bar.Axis.ShowPowersOfTen();
        }
    });

    /// <summary>A place on the plot. Longitudes run on across the antimeridian, so that a region there stays in one piece.</summary>
    public (double X, double Y) Position(GeoPoint place) =>
        (_box.Centre.Longitude + Math.IEEERemainder(place.Longitude - _box.Centre.Longitude, 360), place.Latitude);

    public void DrawLines(Plot plot, Shapes shapes, Color colour)
    {
        plot.Dots(shapes.Lines.Where(line => line.Count == 1).Select(line => Position(line[0])), colour, 5);
        foreach (var line in shapes.Lines.Where(line => line.Count > 1))
        {
            DrawLines(plot, line, colour, 1.3f);
        }
    }

    /// <summary>Draws the parts of a line that come near the region. A NaN or a jump across the antimeridian breaks the line.</summary>
    private void DrawLines(Plot plot, IEnumerable<GeoPoint> line, Color colour, float width)
    {
        var near = _box.Expand(40 * (_box.North - _box.South + 5));
        var segment = new List<Coordinates>();
        foreach (var point in line.Append(new GeoPoint(double.NaN, 0)))
        {
            var (x, y) = Position(point);
            if (segment.Count > 0 && (!near.Contains(point) || Math.Abs(x - segment[^1].X) > 180))
            {
                plot.Add.ScatterLine(segment.ToArray(), colour).LineWidth = width;
                segment.Clear();
            }

            if (near.Contains(point))
            {
                segment.Add(new Coordinates(x, y));
            }
        }
    }

    /// <summary>The file holds pairs of 32-bit longitude and latitude, with NaN between the lines.</summary>
    private static IEnumerable<GeoPoint> ReadCoastline()
    {
        using var stream = EmbeddedResources.Open("dashboard/coast.bin")!;
        var numbers = new float[stream.Length / sizeof(float)];
        stream.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
        return Enumerable.Range(0, numbers.Length / 2).Select(i => new GeoPoint(numbers[(2 * i) + 1], numbers[2 * i]));
    }

    public Figure Draw(string name, string caption, Action<Plot> content)
    {
        // The frame is fixed in pixels, so the limits can be set to keep shapes true.
        var padding = new PixelPadding(58, IsForPhone ? 12 : 100, 46, 12);
        var cosLatitude = Math.Cos(double.DegreesToRadians(_box.Centre.Latitude));
        var width = 1.03 * (_box.East - _box.West) * cosLatitude;
        var height = 1.03 * (_box.North - _box.South);
        var frameWidth = (Charts.Width / Charts.Scale) - padding.Horizontal;
        var frameHeight = frameWidth * Math.Clamp(height / width, 0.35, 1.2);
        var degreesPerPixel = Math.Max(width / frameWidth, height / frameHeight);
        var halfWidth = degreesPerPixel * frameWidth / cosLatitude / 2;
        var halfHeight = degreesPerPixel * frameHeight / 2;
        return Charts.Draw(name, caption, "Longitude", "Latitude", Compose, (int)((frameHeight + padding.Vertical) * Charts.Scale));

        void Compose(Plot plot)
        {
            plot.HideGrid();
            content(plot);
            DrawLines(plot, ReadCoastline(), Charts.Grey, IsForPhone ? 1.3f : 0.7f);
            Overlay?.Invoke(plot);
            if (!IsForPhone)
            {
                DrawOutline(plot);
            }

            LabelTowns(plot, degreesPerPixel / cosLatitude, degreesPerPixel);
            plot.Axes.Bottom.TickGenerator = new NumericAutomatic { LabelFormatter = x => $"{GeoPoint.WrapLongitude(x):0.###}" };
            plot.Layout.Fixed(padding);
            var (y, x) = _box.Centre;
            plot.Axes.SetLimits(x - halfWidth, x + halfWidth, y - halfHeight, y + halfHeight);
        }
    }

    private void DrawOutline(Plot plot)
    {
        foreach (var ring in region.Rings)
        {
            plot.Line(ring.Append(ring[0]).Select(corner => (corner.Longitude, corner.Latitude)), Charts.Ink, dashed: true);
        }
    }

    private void LabelTowns(Plot plot, double eastPerPixel, double northPerPixel)
    {
        var labelled = new List<(double X, double Y)>();
        foreach (var town in EmbeddedResources.Gazetteer.Within(_box).TakeWhile(_ => labelled.Count < MaxTowns))
        {
            var (x, y) = Position(town.Place);
            if (labelled.TrueForAll(other => Math.Abs(other.X - x) > 100 * eastPerPixel || Math.Abs(other.Y - y) > 45 * northPerPixel))
            {
                labelled.Add((x, y));
                var label = plot.Add.Text($" {town.Name} ", x, y);
                label.LabelFontSize = IsForPhone ? 15 : 10;
                label.LabelFontColor = Charts.Ink;
                label.LabelAlignment = _box.East - x < 90 * eastPerPixel ? Alignment.MiddleRight : Alignment.MiddleLeft;
            }
        }

        plot.Dots(labelled, Charts.Ink, 4);
    }
}
