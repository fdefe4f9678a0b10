using Aftershock.Alerting;
using Aftershock.Host.Alerts;
using Aftershock.Host.Catalog;
using Aftershock.Host.Settings;
using Aftershock.Models;
using Aftershock.Models.Forecasts;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Api;

/// <summary>Summarises a region's forecast, for the API and for the retained MQTT topic.</summary>
internal sealed class ForecastViewFactory(DataFreshnessProvider freshness, AlertService alerts, IOptions<MonitorSettings> options)
{
    public ForecastView CreateSummary(RegionForecast forecast, Outlook outlook) => new(
        forecast.Grid.Region.Name,
        forecast.Time,
        forecast.Horizon.TotalHours,
        forecast.Model.Range.MinMagnitude,
        forecast.Expected.ToSignificant(6),
        MagnitudeView.From(forecast),
        PeakView.From(forecast, alerts.Policy.Settings.Rule),
        forecast.Model.Version,
        forecast.Model.Origin,
        outlook.CatalogRevision,
        freshness.Current.DataAsOf,
        freshness.Current.Stale,
        options.Value.Exercise);
}
