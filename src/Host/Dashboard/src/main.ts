import "leaflet/dist/leaflet.css";
import "./style.css";
import {
  get,
  type Alert,
  type Earthquake,
  type Forecast,
  type Outlook,
  type Region,
  type Status,
  type Town,
} from "./api";
import type { Land } from "./baseMap";
import { SituationMap } from "./map";
import { showAlerts, showEvents, showRegions, showStatus } from "./panels";

/** The stream speaks every few seconds, so this much silence means that it is dead even if the socket is not. */
const silenceLimitMs = 30_000;
const leastRefreshGapMs = 500;

const forecasts = new Map<string, Forecast>();
let map: SituationMap | null = null;
let status: Status | null = null;
let eventsShown = "";

/** The alert that a message's link names, until the map has gone to it. */
let linkedAlert = new URLSearchParams(location.search).get("alert");

/** The newest outlook not yet drawn. Those that come while one is being drawn replace each other. */
let waiting: Outlook | null = null;
let refreshing = false;

async function createMap(): Promise<SituationMap> {
  const [{ regions }, land, { towns }] = await Promise.all([
    get<{ regions: Region[] }>("api/v1/regions"),
    get<Land>("land.json"),
    get<{ towns: Town[] }>("api/v1/towns?limit=1500"),
  ]);
  return new SituationMap(regions, land, towns);
}

async function refreshAlerts(situation: SituationMap): Promise<void> {
  const { alerts } = await get<{ alerts: Alert[] }>("api/v1/alerts");
  showAlerts(alerts, (alert) => {
    situation.zoomTo(alert);
  });
  situation.showAlerts(alerts);
  const linked = alerts.find((alert) => alert.alertId === linkedAlert);
  if (linked) {
    situation.zoomTo(linked);
    linkedAlert = null;
  }
}

async function refreshEvents(situation: SituationMap, outlook: Outlook): Promise<void> {
  // The hour is part of the key because the circles age.
  const key = `${outlook.catalogRevision} ${outlook.time.slice(0, 13)}`;
  if (key !== eventsShown) {
    const { features } = await get<{ features: Earthquake[] }>("api/v1/events?limit=1000");
    showEvents(features);
    situation.showEvents(features, Date.parse(outlook.time));
    eventsShown = key;
  }
}

/** A grid is fetched again only once its region's forecast has moved by enough to see. */
async function refreshForecasts(situation: SituationMap, outlook: Outlook): Promise<void> {
  const moved = outlook.regions.filter(({ name, modelVersion, expected }) => {
    const shown = forecasts.get(name);
    return shown?.modelVersion !== modelVersion || Math.abs(expected / shown.expected - 1) > 0.01;
  });
  const paths = moved.map(({ name }) => `api/v1/regions/${name}/forecast?layers=probability`);
  for (const forecast of await Promise.all(paths.map(get<Forecast>))) {
    forecasts.set(forecast.region, forecast);
    situation.showForecast(forecast);
  }
  showRegions([...forecasts.values()]);
}

async function refresh(): Promise<void> {
  refreshing = true;
  while (waiting) {
    const outlook = waiting;
    waiting = null;
    try {
      map ??= await createMap();
      await Promise.all([refreshAlerts(map), refreshEvents(map, outlook), refreshForecasts(map, outlook)]);
      status = await get<Status>("api/v1/status");
      showStatus(status, true);
      await map.longTerm.update(status);
    } catch {
      showStatus(status, false);
    }
    await new Promise((resolve) => setTimeout(resolve, leastRefreshGapMs));
  }
  refreshing = false;
}

function listen(): void {
  const stream = new EventSource("api/v1/stream");
  const startAgain = () => {
    clearTimeout(watchdog);
    stream.close();
    showStatus(status, false);
    eventsShown = "";
    setTimeout(listen, 1000);
  };
  let watchdog = setTimeout(startAgain, silenceLimitMs);
  stream.addEventListener("error", startAgain);
  stream.addEventListener("forecast", (message: MessageEvent<string>) => {
    clearTimeout(watchdog);
    watchdog = setTimeout(startAgain, silenceLimitMs);
    waiting = JSON.parse(message.data) as Outlook;
    if (!refreshing) {
      void refresh();
    }
  });
}

listen();
