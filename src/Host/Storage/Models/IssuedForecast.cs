using Aftershock.Models.Catalogs;

namespace Aftershock.Host.Storage;

/// <summary>A region's expected number of earthquakes over a period, with its 95 percent range.</summary>
internal sealed record IssuedForecast(TimeWindow Period, int ModelVersion, long CatalogRevision, double Expected, int Low, int High);
