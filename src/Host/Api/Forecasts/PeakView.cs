using Aftershock.Alerting.Rules;
using Aftershock.Host.Common;
using Aftershock.Models;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Api;

/// <summary>Where the probability of the alert rule's magnitude within its radius is highest.</summary>
internal sealed record PeakView(double Latitude, double Longitude, string Place, double Magnitude, double RadiusKm, double Probability)
{
    public static PeakView From(RegionForecast forecast, AlertRule rule)
    {
        var nearby = forecast.LeadingWithin(rule.RadiusKm, rule.Magnitude);
        var shares = forecast.Grid.Shares;
        var peak = 0;
        var peakExpected = -1f;
        for (var i = 0; i < nearby.Length; i++)
        {
            if (shares[i] > 0 && nearby[i] > peakExpected)
            {
                peak = i;
                peakExpected = nearby[i];
            }
        }

        var place = forecast.Grid.Cells.Centre(peak);
        var probability = RegionForecast.Chance(peakExpected).ToSignificant(4);
        var description = EmbeddedResources.Gazetteer.Describe(place);
        return new PeakView(place.Latitude, place.Longitude, description, rule.Magnitude, rule.RadiusKm, probability);
    }
}
