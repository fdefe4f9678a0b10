namespace Aftershock.Models.Operational;

/// <summary>The parameters of an earthquake's two triggers. The logarithm of each is a sum of <see cref="RegressionTerm"/>s.</summary>
internal enum KernelParameter
{
    /// <summary>K.</summary>
    Productivity,

    /// <summary>c, in days.</summary>
    OmoriC,

    /// <summary>p.</summary>
    OmoriP,

    /// <summary>s/(q − 1), in units of the classic model's D2/(q − 1).</summary>
    SpatialScale,

    /// <summary>q − 1.</summary>
    SpatialQ,

    /// <summary>k, the shape of the gamma distribution of productivity. The smaller it is, the faster an event learns.</summary>
    GammaShape,

    /// <summary>A hundred times the slow trigger's daily rate after a hundred days.</summary>
    SlowProductivity,

    /// <summary>The slow trigger's s/(q − 1), in the same units.</summary>
    SlowSpatialScale,

    /// <summary>The slow trigger's p.</summary>
    SlowOmoriP,

    /// <summary>The slow trigger's q − 1.</summary>
    SlowSpatialQ,
}
