namespace Aftershock.Models.Etas.Fitting;

/// <summary>What one fit computed that the next fit on the same region can reuse.</summary>
internal sealed record WarmStartCache(IReadOnlyList<SpatialKernelIntegral> Masses, GroupedLists? Grouping);
