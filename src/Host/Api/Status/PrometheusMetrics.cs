using Aftershock.Alerting;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sensors;
using Aftershock.Models;
using Prometheus;

namespace Aftershock.Host.Api;

/// <summary>The status again, in Prometheus's terms, so that the two cannot disagree.</summary>
internal static class PrometheusMetrics
{
    public static CollectorRegistry Create(StatusView status, Outlook outlook)
    {
        var registry = Metrics.NewCustomRegistry();
        var metrics = Metrics.WithCustomRegistry(registry);
        Gauge("data_age_seconds", "Time since every region's catalogue was last complete.")
            .Set(status.DataAgeSeconds ?? double.PositiveInfinity);
        Gauge("data_stale", "1 while forecasts rest on stale data.").Set(status.Stale ? 1 : 0);
        Gauge("catalog_revision", "Counts the changes to the catalogue.").Set(status.CatalogRevision);
        Gauge("fits_pending", "Fits that are due or running.").Set(status.FitsPending);
        Gauge("alerts_open", "Open alerts.").Set(status.OpenAlerts);
        Gauge("store_failing", "1 while reports cannot be stored, or the database is damaged.").Set(status.Store.Error is null ? 0 : 1);
        Gauge("broker_connected", "1 while the MQTT broker can be reached.").Set(status.Ready ? 1 : 0);
        Gauge("clock_step_seconds", "A step of the clock in the last 15 minutes.").Set(status.ClockStep?.Seconds ?? 0);
        Gauge("troubles_open", "Troubles that operators have been told of.").Set(status.Troubles.Count);
        Gauge("resident_memory_bytes", "The process's working set.").Set(Environment.WorkingSet);
        foreach (var source in status.Sources)
        {
            Count("reports_received_total", "Reports and withdrawals received.", source.Name, source.Received);
            Count("reports_rejected_total", "Malformed messages, features and replies.", source.Name, source.Rejected);
            Count("source_failures_total", "Failed polls and connections.", source.Name, source.Failures);
        }

        foreach (var model in status.Models)
        {
            Gauge("model_version", "The model in use.", "region").WithLabels(model.Region).Set(model.Version);
            Gauge("refit_failed", "1 if the last refit was not used.", "region")
                .WithLabels(model.Region).Set(model.RefitError is null ? 0 : 1);
        }

        foreach (var forecast in outlook.Forecasts)
        {
            Gauge("expected_events", "Modelled events expected in the horizon.", "region")
                .WithLabels(forecast.Grid.Region.Name).Set(forecast.Expected);
        }

        foreach (var backlog in status.Deliveries)
        {
            Gauge("outbox_waiting", "Messages not yet delivered.", "destination").WithLabels(backlog.Destination).Set(backlog.Waiting);
        }

        if (status.Sensors is { } sensors)
        {
            Count("sensor_messages_dropped_total", "Samples that found the queue full.", Report.SensorSource, sensors.Dropped);
            foreach (var state in Enum.GetValues<StationState>().Select(state => state.Label()))
            {
                Gauge("stations", "Sensors in each state.", "state").WithLabels(state).Set(sensors.States.GetValueOrDefault(state));
            }
        }

        return registry;

        Gauge Gauge(string name, string help, params string[] labels) => metrics.CreateGauge($"aftershock_{name}", help, labels);

        void Count(string name, string help, string source, long value) =>
            metrics.CreateCounter($"aftershock_{name}", help, "source").WithLabels(source).IncTo(value);
    }
}
