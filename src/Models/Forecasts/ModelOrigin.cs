namespace Aftershock.Models.Forecasts;

public enum ModelOrigin
{
    /// <summary>Too few events to fit: worldwide parameters, on whatever background the region's own events give.</summary>
    Generic,

    /// <summary>Shipped with the product, for use until the first fit.</summary>
    Starting,

    /// <summary>Fitted to the catalogue at hand.</summary>
    Fitted,
}
