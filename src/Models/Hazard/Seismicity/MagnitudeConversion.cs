namespace Aftershock.Models.Hazard;

public enum MagnitudeConversion
{
    /// <summary>The relations of Weatherill, Pagani and Garcia (2016), doi:10.1093/gji/ggw232, fitted to the USGS's magnitudes.</summary>
    Weatherill,

    /// <summary>The relations of Scordilis (2006), doi:10.1007/s10950-006-9012-4.</summary>
    Scordilis,
    None,
}
