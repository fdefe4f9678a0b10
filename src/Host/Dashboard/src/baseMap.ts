import L from "leaflet";
import { feature } from "topojson-client";
import type { GeometryCollection, Topology } from "topojson-specification";
import type { Position } from "geojson";
import type { Town } from "./api";
import { element } from "./dom";

export type Land = Topology<{ land: GeometryCollection }>;

/** The whole turns to add to a longitude to bring it next to the centre, for regions across the antimeridian. */
export function shiftTowards(centre: number, longitude: number): number {
  return 360 * Math.round((centre - longitude) / 360);
}

/** Land under the forecast, and its coastline over it. */
export function drawLand(map: L.Map, land: Land, centre: number): void {
  const polygons = feature(land, land.objects.land).features.flatMap(({ geometry }) =>
    geometry.type === "MultiPolygon" ? geometry.coordinates : [],
  );
  const shapes = polygons.map((rings) => rings.map((ring) => unbroken(ring, centre)));
  const fill = { stroke: false, fillColor: "#f6f4ee", fillOpacity: 1 };
  L.polygon(shapes, { ...fill, interactive: false, renderer: L.canvas({ pane: "land" }) }).addTo(map);
  const coast = { color: "#66788a", weight: 0.7, fill: false };
  L.polygon(shapes, { ...coast, interactive: false, renderer: L.canvas({ pane: "coast" }) }).addTo(map);
}

/** Labels the towns in view, largest first, leaving out any that would overlap. */
export function drawTowns(map: L.Map, towns: Town[], centre: number): void {
  const layer = L.layerGroup().addTo(map);
  const redraw = () => {
    layer.clearLayers();
    const taken: L.Point[] = [];
    const leastPopulation = map.getZoom() < 6 ? 100_000 : 0;
    for (const town of towns.filter(({ population }) => population >= leastPopulation)) {
      const place = L.latLng(town.latitude, town.longitude + shiftTowards(centre, town.longitude));
      const point = map.latLngToContainerPoint(place);
      const isClear = taken.every((other) => Math.abs(other.x - point.x) > 95 || Math.abs(other.y - point.y) > 36);
      if (isClear && map.getBounds().contains(place)) {
        taken.push(point);
        const icon = L.divIcon({ className: "town", html: element("span", "", town.name), iconSize: [5, 5] });
        L.marker(place, { icon, interactive: false, keyboard: false, pane: "towns" }).addTo(layer);
      }
    }
  };
  map.on("moveend", redraw);
  redraw();
}

/** The atlas's rings jump where they cross the antimeridian. */
function unbroken(ring: Position[], centre: number): L.LatLngTuple[] {
  let previous = ring[0]?.[0] ?? 0;
  const points = ring.map(([longitude = 0, latitude = 0]): L.LatLngTuple => {
    previous = longitude + shiftTowards(previous, longitude);
    return [latitude, previous];
  });
  const shift = shiftTowards(centre, points.reduce((sum, [, longitude]) => sum + longitude, 0) / points.length);
  return points.map(([latitude, longitude]) => [latitude, longitude + shift]);
}
