namespace Aftershock.Host.Exports;

/// <summary>The formats in which a forecast can be exported. The names are the values of --format.</summary>
internal enum ForecastFormat
{
    Geojson,
    CsepGrid,
    CsepCatalogs,

    /// <summary>The forecast.json of the USGS's operational aftershock forecasts.</summary>
    Oaf,
}
