using Aftershock.Models.Geography;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>Each target's Gaussian kernel, with the share of it that lies in the region.</summary>
internal sealed record KernelWidths(PlanePoint[] Places, double[] BandwidthsKm, double[] MassInRegion);
