import L from "leaflet";
import { feature } from "topojson-client";
import type { GeometryCollection, Topology } from "topojson-specification";
import type { Position } from "geojson";
import type { Town } from "../data/api";
import { get } from "../data/http";
import { shiftTowards, text } from "./geometry";

type Land = Topology<{ land: GeometryCollection }>;

interface Coast {
  bounds: [west: number, south: number, east: number, north: number];
  rings: number[][];
}

export const detailZoom = 6.5;

/** Land under the forecast, and its coastline over it. The detailed coast is fetched only once someone looks closely. */
export function drawLand(map: L.Map, centre: number): void {
  const fill = L.polygon([], { className: "land", pane: "land", interactive: false }).addTo(map);
  const line = L.polygon([], { className: "coast", pane: "coast", interactive: false }).addTo(map);
  let world: Promise<L.LatLngTuple[][]> | undefined;
  let near: Promise<{ bounds: L.LatLngBounds; rings: L.LatLngTuple[][] }> | undefined;
  let shown: L.LatLngTuple[][] = [];
  let turns = 0;
  const redraw = async () => {
    const [turn, view] = [++turns, map.getBounds()];
    const detail =
      map.getZoom() >= detailZoom ? await (near ??= get<Coast>("coast.json").then((x) => unpack(x, centre))) : null;
    const rings = detail?.bounds.contains(view)
      ? detail.rings
      : await (world ??= get<Land>("land.json").then((x) => ringsOf(x, centre)));
    if (turn === turns && rings !== shown) {
      shown = rings;
      fill.setLatLngs(rings);
      line.setLatLngs(rings);
    }
  };

  // After a failure the next move asks again. The page's banner tells of a lost connection.
  const follow = () => void redraw().catch(() => (world = near = undefined));
  map.on("moveend", follow).on("unload", () => turns++);
  follow();
}

/** Labels the towns in view, largest first, leaving out any that would overlap. */
export function drawTowns(map: L.Map, towns: Town[], centre: number): () => void {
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
        const icon = L.divIcon({ className: "town", html: text(town.name), iconSize: [5, 5] });
        L.marker(place, { icon, interactive: false, keyboard: false, pane: "towns" }).addTo(layer);
      }
    }
  };
  map.on("moveend", redraw);
  redraw();
  return () => {
    map.off("moveend", redraw);
    layer.remove();
  };
}

function ringsOf(land: Land, centre: number): L.LatLngTuple[][] {
  return feature(land, land.objects.land)
    .features.flatMap(({ geometry }) => (geometry.type === "MultiPolygon" ? geometry.coordinates.flat() : []))
    .map((ring) => unbroken(ring, centre));
}

function unpack({ bounds: [west, south, east, north], rings }: Coast, centre: number) {
  const shift = shiftTowards(centre, (west + east) / 2);
  const corners = (steps: number[]) => {
    let [x, y] = [0, 0];
    return Array.from({ length: steps.length / 2 }, (_, index): L.LatLngTuple => {
      x += steps[2 * index] ?? 0;
      y += steps[2 * index + 1] ?? 0;
      return [y / 100, x / 100 + shift];
    });
  };
  return { bounds: L.latLngBounds([south, west + shift], [north, east + shift]), rings: rings.map(corners) };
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
