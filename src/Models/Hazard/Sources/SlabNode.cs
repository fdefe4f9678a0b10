using Aftershock.Models.Geography;

namespace Aftershock.Models.Hazard;

/// <summary>A point on the top of a subducting plate. Its depth is positive downwards, and it dips to the right of its strike.</summary>
public sealed record SlabNode(GeoPoint Place, double DepthKm, double? StrikeDegrees);
