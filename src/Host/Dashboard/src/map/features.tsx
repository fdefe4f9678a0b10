// What is drawn over the base map. Each draws through Leaflet, and renders nothing itself.
import type { FeatureCollection, GeoJsonObject, Point } from "geojson";
import L from "leaflet";
import type { Alert, Hotspot, Position, Station } from "../data/api";
import { useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { language } from "../shell/preferences";
import { number, place, stationState, t } from "../words";
import { detailZoom } from "./baseMap";
import { shiftTowards, text } from "./geometry";
import { useLayer, useView, type Sheet } from "./MapFrame";

export interface Dot extends Position {
  magnitude: number;
  isNew: boolean;
  label: string;
}

export function shapes({ at }: Sheet, geometry: GeoJsonObject, className: string, pane = "overlayPane"): L.GeoJSON {
  return L.geoJSON(geometry, {
    pane,
    coordsToLatLng: ([longitude, latitude]) => at({ latitude, longitude }),
    style: { className, interactive: false },
    pointToLayer: (_, point) => L.circleMarker(point, { radius: 2, pane }),
  });
}

export function Earthquakes({ dots }: { dots: Dot[] }) {
  // Small from afar, so that a sequence does not hide its own hotspot.
  const size = Math.min(2.4, 0.55 * Math.max(1, useView((map) => map.getZoom()) - 3));
  useLayer(
    ({ at }) =>
      L.layerGroup(
        dots
          .toSorted((a, b) => b.magnitude - a.magnitude)
          .map((dot) =>
            L.circleMarker(at(dot), {
              radius: Math.max(1.5, size * (dot.magnitude - 3)),
              className: `earthquake${dot.isNew ? " new" : ""}`,
            }).bindTooltip(() => text(dot.label)),
          ),
      ),
    [dots, size],
  );
  return null;
}

export function AlertAreas({ alerts }: { alerts: Alert[] }) {
  useLayer(
    (sheet) =>
      L.layerGroup(
        alerts.flatMap(({ area }) => [shapes(sheet, area, "alert-halo"), shapes(sheet, area, "alert-area")]),
      ),
    [alerts.map(({ id }) => id).join()],
  );
  return null;
}

export function Ring({ centre, radiusKm }: { centre: Position; radiusKm: number }) {
  useLayer(
    ({ at }) => L.circle(at(centre), { radius: 1000 * radiusKm, className: "ring", interactive: false }),
    [centre.latitude, centre.longitude, radiusKm],
  );
  return null;
}

/** The view, out to even degrees, so that a small move asks for nothing new. */
function boxRound(map: L.Map): string {
  const view = map.wrapLatLngBounds(map.getBounds());
  const [down, up] = [
    (degrees: number) => 2 * Math.floor(degrees / 2),
    (degrees: number) => 2 * Math.ceil(degrees / 2),
  ];
  const wrap = (longitude: number) => longitude + shiftTowards(0, longitude);
  return [wrap(down(view.getWest())), down(view.getSouth()), wrap(up(view.getEast())), up(view.getNorth())].join();
}

const leastZooms = { trenches: 0, faults: 4.5, regencies: detailZoom };

/** A layer of lines, if the monitor has it, once the map is close enough for them not to be clutter. */
export function Lines({ name }: { name: "faults" | "trenches" | "regencies" }) {
  const path = useView((map) =>
    map.getZoom() < leastZooms[name] ? null : `layers/${name}${name === "regencies" ? `?bbox=${boxRound(map)}` : ""}`,
  );
  const isReady = useLive().status?.layers.some((layer) => layer.name === name && layer.state === "ready");
  const { data } = useLoad<FeatureCollection>(isReady ? path : null);
  useLayer((sheet) => (data ? shapes(sheet, data, name, "coast") : null), [data]);
  return null;
}

/** A working sensor is a filled triangle, and any other a hollow one. */
export function Stations() {
  const sensors = useLive().status?.sensors;
  const basis = JSON.stringify([sensors?.states, sensors?.unwell.map(({ id }) => id)]);
  const { data } = useLoad<FeatureCollection<Point, Station>>(sensors ? "stations" : null, basis, 5000);
  useLayer(
    ({ at }) =>
      L.layerGroup(
        data?.features.map(({ geometry, properties: station }) => {
          const [longitude = 0, latitude = 0] = geometry.coordinates;
          const icon = L.divIcon({
            className: `station ${station.state}`,
            html: text(station.state === "working" ? "▲" : "△"),
            iconSize: [14, 14],
          });
          return L.marker(at({ latitude, longitude }), {
            icon,
            keyboard: false,
            bubblingMouseEvents: true,
          }).bindTooltip(() => text(`Sensor ${station.id}: ${stationState(station)}`));
        }),
      ),
    [data],
  );
  return null;
}

export function Hotspots() {
  const versions = useLive()
    .status?.clusterModels.map(({ version }) => version)
    .join();
  const { data } = useLoad<FeatureCollection<Point, Hotspot>>("hotspots", versions);
  useLayer(
    ({ at }) =>
      L.layerGroup(
        data?.features.map(({ properties: spot }) => {
          const icon = L.divIcon({ className: "hotspot", html: text(""), iconSize: [10, 10] });
          const label = `${place(spot.place)}: ${number(spot.timesMean)} ${t("times its region's mean", "kali rata-rata wilayahnya")}`;
          return L.marker(at(spot), { icon, keyboard: false, bubblingMouseEvents: true }).bindTooltip(text(label));
        }),
      ),
    [data, language()],
  );
  return null;
}
