using Aftershock.Host.Forecasting;
using Aftershock.Host.Refitting;
using Aftershock.Host.Storage;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Nodes;

/// <summary>Loads the models that other nodes have fitted.</summary>
internal sealed class ModelSynchronizer(
    ModelRepository models,
    CurrentForecasts forecasts,
    ForecasterCache cache,
    PipelineInputs inputs,
    EtasRefitter etas,
    ClusterModelRefitter clusters,
    NodeRoles roles)
{
    private readonly Dictionary<Region, int> _postedVersions = [];

    public void Sync(CancellationToken cancellation)
    {
        foreach (var region in forecasts.Confirmed.Forecasts.Select(forecast => forecast.Grid.Region))
        {
            var versions = models.GetLatestVersions(region);
            var forecast = forecasts.ConfirmedFor(region);
            if (versions.Model > Math.Max(forecast.Model.Version, _postedVersions.GetValueOrDefault(region)))
            {
                var next = cache.Build(forecast.Grid, models.Latest(region)!, forecast.Surroundings, threads: 1, cancellation);
                _postedVersions[region] = next.Model.Version;
                inputs.Post(new ModelSwap(next));
            }

            if (!roles.Owns(region))
            {
                etas.Reload(region);
                clusters.Reload(region, versions.Cluster);
            }
        }
    }
}
