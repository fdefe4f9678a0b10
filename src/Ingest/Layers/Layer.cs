using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Layers;

/// <summary>A map layer of points, lines and outlines of polygons, with the file's attribution if it has one.</summary>
public sealed record Layer(Shapes Shapes, string? Credit)
{
    /// <summary>Its polygons that have a code and a name. A shapefile has none.</summary>
    public IReadOnlyList<District> Districts { get; init; } = [];
}
