using System.Text.Json;
using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Formats;

/// <summary>One point, line or polygon, with the properties of the feature that it is part of.</summary>
internal sealed record GeoJsonShape(bool IsPolygon, List<GeoPoint[]> Lines, JsonElement Properties);
