using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Layers;

/// <summary>Points, lines and the outlines of polygons, with whom to credit for them, if the file says.</summary>
public sealed record Layer(Shapes Shapes, string? Credit)
{
    /// <summary>Its polygons that have a code and a name. A shapefile has none.</summary>
    public IReadOnlyList<District> Districts { get; init; } = [];
}
