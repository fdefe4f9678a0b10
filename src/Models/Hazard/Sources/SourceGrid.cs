using System.Runtime.CompilerServices;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Hazard;

/// <summary>Cells, each with a class of source and a strike.</summary>
internal sealed class SourceGrid
{
    private readonly (int ClassIndex, float Sin, float Cos)[] _sources;

    /// <summary>Creates a grid with one class everywhere.</summary>
    public SourceGrid(CellGrid cells, SourceClass only)
    {
        Cells = cells;
        Classes = [only];
        _sources = [.. Enumerable.Repeat((0, 0f, 1f), cells.Count)];
    }

    public SourceGrid(CellGrid cells, Tectonics tectonics, DeterministicParallel workers)
    {
        Cells = cells;
        Classes = SourceClass.Shallow;
        _sources = workers.Map<(int, float, float)>(cells.Count, 1024, () => i =>
        {
            var zone = tectonics.InterfaceAt(cells.Centre(i));
            var (sin, cos) = Math.SinCos(double.DegreesToRadians(zone?.StrikeDegrees ?? 0));
            var classIndex = zone is null ? 0 : Math.Clamp((int)Math.Round(zone.Value.DepthKm / 10), 1, Classes.Count - 1);
            return (classIndex, (float)sin, (float)cos);
        });
    }

    public CellGrid Cells { get; }

    public IReadOnlyList<SourceClass> Classes { get; }

    public SourceClass ClassAt(int cell) => Classes[_sources[cell].ClassIndex];

    /// <summary>Visits the cells whose centres lie within a distance of a site.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Around<T>(GeoPoint site, double radiusKm, ref T visitor)
        where T : struct, ISourceVisitor
    {
        var row = Cells.RowPosition(site.Latitude) - 0.5;
        var column = Cells.ColumnPosition(site.Longitude) - 0.5;
        var rows = radiusKm / Cells.CellHeightKm;
        for (var from = Math.Max(0, (int)Math.Ceiling(row - rows)); from <= Math.Min(Cells.Rows - 1, Math.Floor(row + rows)); from++)
        {
            var north = (float)((row - from) * Cells.CellHeightKm);
            var width = (float)Cells.CellWidthKm(from, site.Latitude);
            var columns = Math.Sqrt(Math.Max(0, (radiusKm * radiusKm) - (north * north))) / width;
            var first = (int)Math.Max(0, Math.Ceiling(column - columns));
            var last = (int)Math.Min(Cells.Columns - 1, Math.Floor(column + columns));
            var east = (float)(column - first) * width;
            for (var cell = (from * Cells.Columns) + first; cell <= (from * Cells.Columns) + last; cell++, east -= width)
            {
                var (classIndex, sin, cos) = _sources[cell];
                visitor.Visit(cell, classIndex, (east * sin) + (north * cos), (east * cos) - (north * sin));
            }
        }
    }
}
