using Aftershock.Models.Geography;

namespace Aftershock.Models.Clusters;

/// <summary>The distance to the nearest of some shapes, under a name such as "fault".</summary>
public sealed record Covariate(string Name, Shapes Shapes);
