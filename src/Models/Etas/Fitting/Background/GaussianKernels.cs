using Aftershock.Models.Geography;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>The events to smooth, each with its bandwidth, and a tree over them.</summary>
internal sealed record GaussianKernels(PlanePoint[] Places, double[] BandwidthsKm, KdTree Tree);
