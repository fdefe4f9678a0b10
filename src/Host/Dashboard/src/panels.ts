import type { Alert, Earthquake, Forecast, Source, Status } from "./api";
import { element, row, show, table } from "./dom";
import { duration, levelNames, magnitude, percent, placeOf, question, utc } from "./words";

const eventsListed = 10;

export function showAlerts(alerts: Alert[], zoomTo: (alert: Alert) => void): void {
  const cards = alerts.map((alert) => {
    const button = element("button", "", "Show on the map");
    button.addEventListener("click", () => {
      zoomTo(alert);
    });
    const cause = alert.trigger && `After the ${magnitude(alert.trigger.magnitude)} of ${utc(alert.trigger.time)}. `;
    return element(
      "article",
      `alert ${alert.level}`,
      element("p", "level", `${alert.exercise ? "Exercise · " : ""}${levelNames[alert.level]}`),
      element("h3", "", alert.place),
      element(
        "p",
        "",
        element("strong", "", percent(alert.probability)),
        ` chance of ${question(alert, alert.horizonHours)}. Usually ${percent(alert.usualProbability)}.`,
      ),
      element("p", "quiet", cause, element("br", ""), `Issued ${utc(alert.issuedAt)}.`),
      button,
    );
  });
  show("alerts", ...(cards.length > 0 ? cards : [element("p", "quiet", "None.")]));
  document.title = alerts.length > 0 ? `(${alerts.length}) Aftershock` : "Aftershock";
}

export function showEvents(events: Earthquake[]): void {
  const rows = events.slice(0, eventsListed).map((quake) => {
    const { time, modelled } = quake.properties;
    const place = modelled ? placeOf(quake) : `${placeOf(quake)} (not modelled)`;
    return row(
      modelled ? "" : "quiet",
      time.slice(0, 16).replace("T", " "),
      magnitude(quake.properties.magnitude),
      place,
    );
  });
  show("events", rows.length > 0 ? table(["UTC", "Size", "Place"], rows) : element("p", "quiet", "None yet."));
}

export function showRegions(forecasts: Forecast[]): void {
  const [first] = forecasts;
  const rows = forecasts.map((forecast) =>
    row(
      "",
      forecast.region,
      forecast.expected < 0.01 ? "under 0.01" : `${Number(forecast.expected.toPrecision(2))}`,
      `${forecast.modelOrigin}, v${forecast.modelVersion}`,
    ),
  );
  const heading = first ? `M${first.minMagnitude}+ expected in ${first.horizonHours} h` : "";
  show("regions", table(["Region", heading, "Model"], rows));
}

export function showStatus(status: Status | null, connected: boolean): void {
  const banners: [kind: string, text: string | false | undefined][] = [
    ["danger", !connected && "The connection to the monitor is lost. What you see may be out of date."],
    ["exercise", status?.exercise && "EXERCISE. These earthquakes are simulated."],
    ["danger", status?.stale && staleness(status)],
    ...(status ? troubles(status) : []).map((text): [string, string] => ["notice", text]),
  ];
  show("banners", ...banners.map(([kind, text]) => (text ? element("p", kind, text) : null)));
  if (status) {
    show("clock", utc(status.time));
    const credits = status.sources.flatMap((x) => (x.credit && x.state !== "disabled" ? [x.credit] : []));
    show(
      "sources",
      table(["Source", "State", "Reports"], status.sources.map(sourceRow)),
      credits.length > 0 ? element("p", "quiet", `Earthquake data: ${credits.join("; ")}.`) : null,
    );
  }
}

function staleness({ dataAsOf, dataAgeSeconds }: Status): string {
  return dataAsOf === null
    ? "Stale data: no complete catalogue has arrived yet. The forecast may be too low."
    : `Stale data: complete only up to ${utc(dataAsOf)}, ${duration(dataAgeSeconds ?? 0)} ago. The forecast may be too low.`;
}

function troubles(status: Status): string[] {
  return [
    ...status.sources.map((x) => x.state === "downloading" && `Downloading the history: ${percent(x.progress ?? 0)}.`),
    ...status.deliveries.map((x) => x.error && `${x.waiting} waiting for ${x.destination}: ${x.error}`),
  ].filter((text) => typeof text === "string");
}

function sourceRow(source: Source): HTMLTableRowElement {
  const state = source.error ? `${source.state}: ${source.error}` : source.state;
  const rejected = source.lastRejection ? `; ${source.rejected} rejected (${source.lastRejection.reason})` : "";
  return row(source.state === "failing" ? "failing" : "", source.name, state, `${source.received}${rejected}`);
}
