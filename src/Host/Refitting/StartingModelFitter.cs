using Aftershock.Ingest.Association;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Refitting;

/// <summary>Fits the models that <see cref="StartingModels"/> ships.</summary>
internal static class StartingModelFitter
{
    // Cells of 0.2 degrees keep the shipped files small.
    private const int CellsPerDegree = 5;

    /// <summary>A region with too few events gets a generic model.</summary>
    /// <exception cref="InvalidInputException">The fit was rejected.</exception>
    public static RegionModel Fit(CatalogSelection selection, Region region, TimeWindow period, CancellationToken cancellation)
    {
        var refit = new Refit { BackgroundCellsPerDegree = CellsPerDegree, Surroundings = selection.TriggeringEvents };
        var result = refit.Run(selection.DataIn(region, period), cancellation);
        if (result.Refusal is not null)
        {
            throw new InvalidInputException($"{region.Name}: {result.Refusal}");
        }

        var model = result.Model!;
        return model.Origin == ModelOrigin.Fitted ? model with { Origin = ModelOrigin.Starting } : model;
    }
}
