namespace Aftershock.Models.Forecasts;

/// <summary>What a model's background is made of.</summary>
internal enum BackgroundKind
{
    /// <summary>The cluster model's trend joins the kernels where it is known to help, and where the layers are at hand.</summary>
    Auto,

    /// <summary>Smoothed earthquakes only.</summary>
    Kernels,

    /// <summary>Smoothed earthquakes, and the cluster model's trend.</summary>
    Cluster,
}
