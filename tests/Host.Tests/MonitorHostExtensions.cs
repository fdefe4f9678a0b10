using Aftershock.Alerting;
using Aftershock.Host.Alerts;
using Aftershock.Host.Catalog;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Hosting;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Sources.Mqtt;
using Microsoft.Extensions.DependencyInjection;

namespace Aftershock.Host.Tests;

/// <summary>Short ways to the parts of a monitor that runs in the test's process.</summary>
internal static class MonitorHostExtensions
{
    extension(MonitorHost monitor)
    {
        public Outlook Latest => monitor.Get<CurrentForecasts>().Latest;

        public CatalogWriter Catalog => monitor.Get<CatalogWriter>();

        public CatalogRepository Events => monitor.Get<CatalogRepository>();

        public AlertService Alerts => monitor.Get<AlertService>();

        public AlertRepository Messages => monitor.Get<AlertRepository>();

        public Outbox Outbox => monitor.Get<Outbox>();

        public IMqttLink Mqtt => monitor.Get<IMqttLink>();

        public T Get<T>() => monitor.Services.GetRequiredService<T>();
    }
}
