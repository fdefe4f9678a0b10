using Aftershock.Host.Common;
using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace Aftershock.Host.Reports;

/// <summary>The look that all plots share, in colours that colour-blind readers can tell apart.</summary>
internal static class Charts
{
    public const int Width = 1160;
    public const double Scale = 1.7;

    public static readonly Color Blue = Color.FromHex("#0072b2");
    public static readonly Color Orange = Color.FromHex("#d55e00");
    public static readonly Color Green = Color.FromHex("#009e73");
    public static readonly Color Grey = Color.FromHex("#66788a");
    public static readonly Color Ink = Color.FromHex("#17232f");

    static Charts()
    {
        Fonts.FontResolvers.Insert(0, new EmbeddedFont());
        Fonts.Default = EmbeddedFont.Name;
    }

    public static Figure Draw(string name, string caption, string xLabel, string yLabel, Action<Plot> draw, int height = 760)
    {
        using var plot = new Plot { ScaleFactor = Scale };
        plot.Grid.MajorLineColor = Color.FromHex("#e8ecf0");
        plot.XLabel(xLabel, 13);
        plot.YLabel(yLabel, 13);
        plot.Axes.Bottom.TickGenerator = new NumericAutomatic { LabelFormatter = x => $"{x:0.####}" };
        draw(plot);
        return new Figure(name, caption, plot.GetImageBytes(Width, height, ImageFormat.Png));
    }

    public static void Line(this Plot plot, IEnumerable<(double X, double Y)> points, Color colour, string label = "", bool dashed = false)
    {
        var line = plot.Add.ScatterLine(points.Select(p => new Coordinates(p.X, p.Y)).ToArray(), colour);
        line.LineWidth = dashed ? 1 : 1.8f;
        line.LegendText = label;
        line.LinePattern = dashed ? LinePattern.Dashed : LinePattern.Solid;
    }

    public static void Dots(this Plot plot, IEnumerable<(double X, double Y)> points, Color colour, float size, string label = "")
    {
        if (points.Select(p => new Coordinates(p.X, p.Y)).ToArray() is [_, ..] coordinates)
        {
            var dots = plot.Add.ScatterPoints(coordinates, colour);
            dots.MarkerSize = size;
            dots.LegendText = label;
        }
    }

    public static void Band(this Plot plot, IEnumerable<(double X, double Low, double High)> points)
    {
        var band = plot.Add.FillY(points.ToList());
        band.FillColor = Grey.WithAlpha(0.25);
        band.LineWidth = 0;
    }

    /// <summary>For an axis on which base-10 logarithms are plotted.</summary>
    public static void ShowPowersOfTen(this IAxis axis) => axis.TickGenerator = new NumericAutomatic
    {
        IntegerTicksOnly = true,
        MinorTickGenerator = new LogDecadeMinorTickGenerator(),
        LabelFormatter = power => Math.Abs(power) <= 4 ? $"{Math.Pow(10, power):0.####}" : $"1e{power:0}",
    };

    /// <summary>The font comes with the program, because a server may have none.</summary>
    private sealed class EmbeddedFont : IFontResolver
    {
        public const string Name = "Aftershock";

        private readonly SKTypeface _typeface = SKTypeface.FromStream(EmbeddedResources.Open("dashboard/plot-font.ttf"));

        public SKTypeface CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width) => _typeface;

        public SKTypeface CreateTypeface(string fontName, bool bold, bool italic) => _typeface;
    }
}
