import type L from "leaflet";
import { useEffect, useMemo, useRef } from "preact/hooks";
import type { Alert, Earthquake, Position, RegionList } from "../data/api";
import { now, useLive } from "../data/live";
import { choiceParam, navigate, param } from "../link";
import { AlertAreas } from "../map/AlertAreas";
import { Earthquakes, type Dot } from "../map/Earthquakes";
import { geoJsonLayer } from "../map/geoJsonLayer";
import { GridLayer } from "../map/GridLayer";
import { Hotspots } from "../map/Hotspots";
import { layerLabel, layerNames, type LayerSelection } from "../map/layers";
import { LineLayer } from "../map/LineLayer";
import { MapFrame, useMapHandle, type MapHandle } from "../map/MapFrame";
import { RadiusCircle } from "../map/RadiusCircle";
import { Stations } from "../map/Stations";
import { Select } from "../parts/Select";
import { language } from "../shell/preferences";
import {
  describeEpicentre,
  formatHorizon,
  formatIntensity,
  formatMagnitude,
  formatNumber,
  formatTime,
  t,
} from "../words";
import { TownSearch } from "./TownSearch";

const hourMs = 3_600_000;

/** On a phone the whole country is too small to read, so the map opens on the first alert. */
const isPhone = () => matchMedia("(max-width: 800px)").matches;

interface Props {
  setup: RegionList;
  alerts: Alert[] | undefined;
  events: Earthquake[] | undefined;
  chosen: Position | null;
}

export function OverviewMap({ setup, alerts = [], events, chosen }: Props) {
  const live = useLive();
  const nowMs = now(live);
  const dots = useMemo(
    () => events?.map((quake) => toDot(quake, nowMs)) ?? [],
    [events, Math.floor(nowMs / hourMs), language()],
  );

  const name = choiceParam("layer", layerNames);
  const magnitudes = [...new Set([setup.regions[0].minMagnitude, setup.rule.magnitude, 5, 6, 7])]
    .filter((size) => size >= setup.regions[0].minMagnitude)
    .sort((a, b) => a - b);
  const usualDays = name === "shaking" ? 7 : setup.rule.horizonHours / 24;
  const days = choiceParam("days", [usualDays, 1, 7, 30]);
  const selection: LayerSelection = {
    name,
    magnitude: choiceParam("magnitude", [setup.rule.magnitude, ...magnitudes]),
    days: [1, 7, 30].includes(days) ? days : null,
    mmi: choiceParam("mmi", [6, 7, 8]),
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
          onPick={(layer) => navigate({ layer })}
        />
        {name === "probability" && (
          <Select
            label={t("Magnitude", "Magnitudo")}
            value={selection.magnitude}
            options={magnitudes}
            name={(size) => `M${formatNumber(size)}+`}
            onPick={(size) => navigate({ magnitude: size })}
          />
        )}
        {name === "shaking" && (
          <Select
            label="MMI"
            value={selection.mmi}
            options={[6, 7, 8]}
            name={formatIntensity}
            onPick={(mmi) => navigate({ mmi })}
          />
        )}
        {["probability", "ratio", "shaking"].includes(name) && (
          <Select
            label={t("Within", "Dalam")}
            value={days}
            options={[...new Set([1, 7, 30, usualDays])].sort((a, b) => a - b)}
            name={formatHorizon}
            onPick={(within) => navigate({ days: within })}
          />
        )}
        <TownSearch />
      </div>
      <MapFrame regions={setup.regions} setInitialView={showLinkedView}>
        <AddressSync
          chosen={chosen}
          linked={
            alerts.find(({ alertId }) => alertId === param("alert")) ?? (isPhone() && !chosen ? alerts[0] : undefined)
          }
        />
        <LineLayer name="regencies" />
        <LineLayer name="faults" />
        <LineLayer name="trenches" />
        {name === "long-term" ? <Hotspots /> : <Earthquakes dots={dots} />}
        <Stations />
        <AlertAreas alerts={alerts} />
        {chosen && <RadiusCircle centre={chosen} radiusKm={setup.rule.radiusKm} />}
        <div class="legend">
          <GridLayer key={name} layer={selection} setup={setup} />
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

function toDot(quake: Earthquake, nowMs: number): Dot {
  const [longitude = 0, latitude = 0] = quake.geometry.coordinates;
  const { time: when, magnitude: size } = quake.properties;
  return {
    latitude,
    longitude,
    magnitude: size ?? 0,
    isNew: nowMs - Date.parse(when) < 24 * hourMs,
    get label() {
      return `${formatMagnitude(size)}, ${describeEpicentre(quake)}, ${formatTime(when)}`;
    },
  };
}

function formatView(map: L.Map): string {
  const { lat, lng } = map.getCenter().wrap();
  return `${lat.toFixed(2)},${lng.toFixed(2)},${map.getZoom()}`;
}

function showLinkedView({ map, toLatLng }: MapHandle): boolean {
  const [latitude = NaN, longitude = NaN, zoom = NaN] = param("map")?.split(",").map(Number) ?? [];
  const isGiven = Math.abs(latitude) <= 90 && Number.isFinite(longitude + zoom);
  if (isGiven) {
    map.setView(toLatLng({ latitude, longitude }), zoom, { animate: false });
  }
  return isGiven;
}

/** Keeps the map and the address in step, and turns a click or Enter into a chosen place. */
function AddressSync({ linked, chosen }: { linked: Alert | undefined; chosen: Position | null }) {
  const handle = useMapHandle();
  const { map } = handle;

  // A view that the address implies is not written back into it.
  const isFollowingAddress = useRef(false);
  useEffect(() => {
    const choose = (point: L.LatLng) => navigate({ lat: point.lat.toFixed(2), lon: point.wrap().lng.toFixed(2) });
    let last = formatView(map);
    const handlers: L.LeafletEventHandlerFnMap = {
      click: ({ latlng }) => choose(latlng),
      keypress: ({ originalEvent: key }) => {
        if (key.key === "Enter" && key.target === map.getContainer()) {
          choose(map.getCenter());
        }
      },
      resize: () => {
        last = formatView(map);
      },
      moveend: () => {
        if (map.getContainer().isConnected && formatView(map) !== last) {
          last = formatView(map);
          if (!isFollowingAddress.current) {
            navigate({ map: last }, true);
          }
        }
      },
    };
    map.on(handlers);
    return () => map.off(handlers);
  }, []);
  useEffect(() => {
    if (param("map") === formatView(map) || showLinkedView(handle)) {
      return;
    }
    isFollowingAddress.current = true;
    if (linked) {
      map.fitBounds(geoJsonLayer(handle, linked.area, "").getBounds().pad(0.5), { maxZoom: 8.5, animate: false });
    } else if (chosen) {
      map.setView(handle.toLatLng(chosen), 7, { animate: false });
    } else {
      map.fitBounds(handle.allRegions, { padding: [8, 8], animate: false });
    }
    isFollowingAddress.current = false;
  }, [param("map"), linked?.alertId]);
  return null;
}
