using Aftershock.Alerting;
using Aftershock.Models.Forecasts;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Aftershock.Host.Api;

internal static class RegionLookup
{
    public static RegionForecast? FindRegion(this Outlook outlook, string name) =>
        outlook.Forecasts.FirstOrDefault(x => x.Grid.Region.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public static ProblemHttpResult NoSuchRegion(this Outlook outlook) => TypedResults.Problem(
        $"there is no such region; there are {string.Join(", ", outlook.Forecasts.Select(x => x.Grid.Region.Name))}", statusCode: 404);
}
