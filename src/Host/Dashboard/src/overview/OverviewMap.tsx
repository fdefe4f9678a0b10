import type L from "leaflet";
import { useEffect, useMemo, useRef } from "preact/hooks";
import type { Alert, Earthquake, Position, Regions } from "../data/api";
import { now, useLive } from "../data/live";
import { choice, go, param } from "../link";
import { AlertAreas, Earthquakes, Hotspots, Lines, Ring, shapes, Stations, type Dot } from "../map/features";
import { layerLabel, layerNames, type Shown } from "../map/layers";
import { MapFrame, useSheet, type Sheet } from "../map/MapFrame";
import { Shading } from "../map/Shading";
import { Select } from "../parts/Select";
import { language } from "../shell/preferences";
import { intensity, magnitude, number, period, placeOf, t, time } from "../words";
import { TownSearch } from "./TownSearch";

const hour = 3_600_000;

/** There the whole country is too small to read, so the map opens on the first alert. */
const isPhone = () => matchMedia("(max-width: 800px)").matches;

interface Props {
  setup: Regions;
  alerts: Alert[] | undefined;
  events: Earthquake[] | undefined;
  chosen: Position | null;
}

export function OverviewMap({ setup, alerts = [], events, chosen }: Props) {
  const live = useLive();
  const present = now(live);
  const dots = useMemo(
    () => events?.map((quake) => dotOf(quake, present)) ?? [],
    [events, Math.floor(present / hour), language()],
  );

  const name = choice("layer", layerNames);
  const magnitudes = [...new Set([setup.regions[0].minMagnitude, setup.rule.magnitude, 5, 6, 7])]
    .filter((size) => size >= setup.regions[0].minMagnitude)
    .sort((a, b) => a - b);
  const usualDays = name === "shaking" ? 7 : setup.rule.horizonHours / 24;
  const days = choice("days", [usualDays, 1, 7, 30]);
  const shown: Shown = {
    name,
    magnitude: choice("magnitude", [setup.rule.magnitude, ...magnitudes]),
    days: [1, 7, 30].includes(days) ? days : null,
    mmi: choice("mmi", [6, 7, 8]),
  };
  const has = (layer: string) => live.status?.layers.some((x) => x.name === layer && x.state === "ready");
  return (
    <>
      <div class="toolbar">
        <Select
          label={t("Layer", "Lapisan")}
          value={name}
          options={layerNames}
          name={layerLabel}
          onPick={(layer) => go({ layer })}
        />
        {name === "probability" && (
          <Select
            label={t("Magnitude", "Magnitudo")}
            value={shown.magnitude}
            options={magnitudes}
            name={(size) => `M${number(size)}+`}
            onPick={(size) => go({ magnitude: size })}
          />
        )}
        {name === "shaking" && (
          <Select label="MMI" value={shown.mmi} options={[6, 7, 8]} name={intensity} onPick={(mmi) => go({ mmi })} />
        )}
        {["probability", "ratio", "shaking"].includes(name) && (
          <Select
            label={t("Within", "Dalam")}
            value={days}
            options={[...new Set([1, 7, 30, usualDays])].sort((a, b) => a - b)}
            name={period}
            onPick={(within) => go({ days: within })}
          />
        )}
        <TownSearch />
      </div>
      <MapFrame regions={setup.regions} open={showLinkedView}>
        <Steering
          chosen={chosen}
          linked={
            alerts.find(({ alertId }) => alertId === param("alert")) ?? (isPhone() && !chosen ? alerts[0] : undefined)
          }
        />
        <Lines name="regencies" />
        <Lines name="faults" />
        <Lines name="trenches" />
        {name === "long-term" ? <Hotspots /> : <Earthquakes dots={dots} />}
        <Stations />
        <AlertAreas alerts={alerts} />
        {chosen && <Ring centre={chosen} radiusKm={setup.rule.radiusKm} />}
        <div class="legend">
          <Shading key={name} shown={shown} setup={setup} />
          <p>
            {name === "long-term" ? (
              <span class="key spot">{t("Hotspot", "Titik rawan")}</span>
            ) : (
              <>
                <span class="key quake new">{t("Past day", "Gempa sehari terakhir")}</span>
                <span class="key quake">{t("Past week", "Sepekan")}</span>
              </>
            )}
            <span class="key area">{t("Alert", "Peringatan")}</span>
            {live.status?.sensors && (
              <span class="whole">{t("▲ Sensor △ Sensor in trouble", "▲ Sensor △ Sensor terganggu")}</span>
            )}
            {has("faults") && <span class="key fault">{t("Fault", "Sesar")}</span>}
            {has("trenches") && <span class="key trench">{t("Trench", "Palung")}</span>}
          </p>
        </div>
      </MapFrame>
    </>
  );
}

function dotOf(quake: Earthquake, present: number): Dot {
  const [longitude = 0, latitude = 0] = quake.geometry.coordinates;
  const { time: when, magnitude: size } = quake.properties;
  return {
    latitude,
    longitude,
    magnitude: size ?? 0,
    isNew: present - Date.parse(when) < 24 * hour,
    get label() {
      return `${magnitude(size)}, ${placeOf(quake)}, ${time(when)}`;
    },
  };
}

function viewOf(map: L.Map): string {
  const { lat, lng } = map.getCenter().wrap();
  return `${lat.toFixed(2)},${lng.toFixed(2)},${map.getZoom()}`;
}

function showLinkedView({ map, at }: Sheet): boolean {
  const [latitude = NaN, longitude = NaN, zoom = NaN] = param("map")?.split(",").map(Number) ?? [];
  const isGiven = Math.abs(latitude) <= 90 && Number.isFinite(longitude + zoom);
  if (isGiven) {
    map.setView(at({ latitude, longitude }), zoom, { animate: false });
  }
  return isGiven;
}

/** Keeps the map and the address in step, and turns a click or Enter into a chosen place. */
function Steering({ linked, chosen }: { linked: Alert | undefined; chosen: Position | null }) {
  const sheet = useSheet();
  const { map } = sheet;

  // A view that the address implies is not written back into it.
  const isSteered = useRef(false);
  useEffect(() => {
    const choose = (point: L.LatLng) => go({ lat: point.lat.toFixed(2), lon: point.wrap().lng.toFixed(2) });
    let last = viewOf(map);
    const handlers: L.LeafletEventHandlerFnMap = {
      click: ({ latlng }) => choose(latlng),
      keypress: ({ originalEvent: key }) => {
        if (key.key === "Enter" && key.target === map.getContainer()) {
          choose(map.getCenter());
        }
      },
      resize: () => (last = viewOf(map)),
      moveend: () => {
        if (map.getContainer().isConnected && viewOf(map) !== last) {
          last = viewOf(map);
          if (!isSteered.current) {
            go({ map: last }, true);
          }
        }
      },
    };
    map.on(handlers);
    return () => map.off(handlers);
  }, []);
  useEffect(() => {
    if (param("map") === viewOf(map) || showLinkedView(sheet)) {
      return;
    }
    isSteered.current = true;
    if (linked) {
      map.fitBounds(shapes(sheet, linked.area, "").getBounds().pad(0.5), { maxZoom: 8.5, animate: false });
    } else if (chosen) {
      map.setView(sheet.at(chosen), 7, { animate: false });
    } else {
      map.fitBounds(sheet.whole, { padding: [8, 8], animate: false });
    }
    isSteered.current = false;
  }, [param("map"), linked?.alertId]);
  return null;
}
