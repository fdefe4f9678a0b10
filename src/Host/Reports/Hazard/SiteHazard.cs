using Aftershock.Models.Hazard;

namespace Aftershock.Host.Reports;

/// <summary>A site's curve, and the one that each ground-motion model would give alone.</summary>
internal sealed record SiteHazard(Site Site, HazardCurve Curve, IReadOnlyList<(IGroundMotionModel Model, HazardCurve Curve)> ByModel);
