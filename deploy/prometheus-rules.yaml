# docs/guides/running.md says what to do about each.
groups:
  - name: aftershock
    rules:
      - alert: AftershockDown
        expr: up{job="aftershock"} == 0
        for: 1m
        labels: { severity: critical }
        annotations: { summary: "The monitor does not answer" }
      - alert: AftershockAbsent
        expr: absent(up{job="aftershock"})
        for: 5m
        labels: { severity: critical }
        annotations: { summary: "Prometheus knows no monitor under the job aftershock" }
      - alert: AftershockStoreFailing
        expr: aftershock_store_failing == 1
        for: 1m
        labels: { severity: critical }
        annotations: { summary: "Reports and alerts cannot be stored" }
      - alert: AftershockBrokerLost
        expr: aftershock_broker_connected == 0
        for: 2m
        labels: { severity: critical }
        annotations: { summary: "The MQTT broker cannot be reached" }
      - alert: AftershockStaleData
        expr: aftershock_data_stale == 1
        for: 5m
        labels: { severity: critical }
        annotations: { summary: "The catalogue is out of date, so forecasts may be too low" }
      - alert: AftershockDeliveryStuck
        expr: aftershock_outbox_waiting > 0
        for: 5m
        labels: { severity: critical }
        annotations: { summary: "Messages wait for {{ $labels.destination }}" }
      - alert: AftershockClockStepped
        expr: aftershock_clock_step_seconds != 0
        for: 0m
        labels: { severity: warning }
        annotations: { summary: "The clock jumped by {{ $value }} s" }
      - alert: AftershockSourceFailing
        expr: increase(aftershock_source_failures_total[15m]) > 5
        for: 0m
        labels: { severity: warning }
        annotations: { summary: "The source {{ $labels.source }} keeps failing" }
      - alert: AftershockRefitFailed
        expr: aftershock_refit_failed == 1
        for: 1h
        labels: { severity: warning }
        annotations: { summary: "The refit of {{ $labels.region }} was not used" }
      - alert: AftershockSamplesDropped
        expr: increase(aftershock_sensor_messages_dropped_total[10m]) > 0
        for: 0m
        labels: { severity: warning }
        annotations: { summary: "Sensors send more than the detector can take" }
