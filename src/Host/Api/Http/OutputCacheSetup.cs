using System.Runtime.CompilerServices;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Refitting;
using Aftershock.Host.Storage;
using Microsoft.AspNetCore.OutputCaching;
using Microsoft.Extensions.Options;
using Microsoft.Net.Http.Headers;

namespace Aftershock.Host.Api;

/// <summary>Lets viewers share a reply that has just been written for another.</summary>
internal sealed class OutputCacheSetup(
    CurrentForecasts forecasts, ShakingForecastReader shaking, ClusterModelRefitter clusterModels, CatalogRepository events)
    : IConfigureOptions<OutputCacheOptions>
{
    /// <summary>For a reply that depends on the catalogue and the forecasts alone.</summary>
    public const string UntilForecastChanges = "until-forecast-changes";

    /// <summary>For a reply that never changes while the program runs.</summary>
    public const string Constant = "constant";

    public void Configure(OutputCacheOptions options)
    {
        options.SizeLimit = 16 << 20;
        options.AddPolicy(Constant, policy => VaryByRequest(policy).Expire(TimeSpan.FromDays(1)));
        options.AddPolicy(UntilForecastChanges, policy => VaryByRequest(policy)
            .Expire(TimeSpan.FromSeconds(5))
            .VaryByValue(http => new("state", GetStateKey(http.GetRouteValue("name") as string))));
    }

    private static OutputCachePolicyBuilder VaryByRequest(OutputCachePolicyBuilder policy) =>
        policy.SetVaryByQuery("*").SetVaryByHeader(HeaderNames.AcceptEncoding, HeaderNames.Origin);

    /// <summary>An earthquake in one region leaves the others' maps as they are.</summary>
    private string GetStateKey(string? region)
    {
        var outlook = forecasts.Latest;
        var shakingKey = RuntimeHelpers.GetHashCode(shaking.Latest);
        return outlook.FindRegion(region ?? "") is { } forecast
            ? $"{RuntimeHelpers.GetHashCode(forecast)} {shakingKey} {clusterModels.GetState(forecast.Grid.Region).Model?.Version}"
            : $"{RuntimeHelpers.GetHashCode(outlook)} {shakingKey} {events.Revision}";
    }
}
