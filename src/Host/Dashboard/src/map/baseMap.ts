import type { Position } from "geojson";
import L from "leaflet";
import { feature } from "topojson-client";
import type { GeometryCollection, Topology } from "topojson-specification";
import type { Town } from "../data/api";
import { get } from "../data/http";
import { longitudeShift, textElement } from "./geometry";

type Land = Topology<{ land: GeometryCollection }>;

interface Coast {
  bounds: [west: number, south: number, east: number, north: number];
  rings: number[][];
}

export const detailZoom = 6.5;

/** Land under the forecast, and its coastline over it. The detailed coast is fetched only if someone looks closely. */
export function drawLand(map: L.Map, centre: number): void {
  const fill = L.polygon([], { className: "land", pane: "land", interactive: false }).addTo(map);
  const line = L.polygon([], { className: "coast", pane: "coast", interactive: false }).addTo(map);
  let world: Promise<L.LatLngTuple[][]> | undefined;
  let near: Promise<{ bounds: L.LatLngBounds; rings: L.LatLngTuple[][] }> | undefined;
  let shown: L.LatLngTuple[][] = [];
  let redrawCount = 0;
  const loadDetail = () => {
    near ??= get<Coast>("coast.json").then((coast) => decodeCoast(coast, centre));
    return near;
  };
  const loadWorld = () => {
    world ??= get<Land>("land.json").then((land) => landRings(land, centre));
    return world;
  };
  const redraw = async () => {
    redrawCount++;
    const thisRedraw = redrawCount;
    const view = map.getBounds();
    const detail = map.getZoom() >= detailZoom ? await loadDetail() : null;
    const rings = detail?.bounds.contains(view) ? detail.rings : await loadWorld();
    if (thisRedraw === redrawCount && rings !== shown) {
      shown = rings;
      fill.setLatLngs(rings);
      line.setLatLngs(rings);
    }
  };

  // After a failure the next move of the map tries again. The page's banner reports a lost connection.
  const forgetDownloads = () => {
    world = undefined;
    near = undefined;
  };
  const follow = () => void redraw().catch(forgetDownloads);
  map.on("moveend", follow).on("unload", () => redrawCount++);
  follow();
}

/** Labels the towns in view, largest first, leaving out any that would overlap. */
export function drawTowns(map: L.Map, towns: Town[], centre: number): () => void {
  const layer = L.layerGroup().addTo(map);
  const redraw = () => {
    layer.clearLayers();
    const labelled: L.Point[] = [];
    const minPopulation = map.getZoom() < 6 ? 100_000 : 0;
    for (const town of towns.filter(({ population }) => population >= minPopulation)) {
      const place = L.latLng(town.latitude, town.longitude + longitudeShift(centre, town.longitude));
      const point = map.latLngToContainerPoint(place);
      const isClear = labelled.every((other) => Math.abs(other.x - point.x) > 95 || Math.abs(other.y - point.y) > 36);
      if (isClear && map.getBounds().contains(place)) {
        labelled.push(point);
        const icon = L.divIcon({ className: "town", html: textElement(town.name), iconSize: [5, 5] });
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

function landRings(land: Land, centre: number): L.LatLngTuple[][] {
  return feature(land, land.objects.land)
    .features.flatMap(({ geometry }) => (geometry.type === "MultiPolygon" ? geometry.coordinates.flat() : []))
    .map((ring) => unwrapRing(ring, centre));
}

/** Each ring is a list of steps from corner to corner, in hundredths of a degree. */
function decodeCoast({ bounds: [west, south, east, north], rings }: Coast, centre: number) {
  const shift = longitudeShift(centre, (west + east) / 2);
  const corners = (steps: number[]) => {
    let x = 0;
    let y = 0;
    return Array.from({ length: steps.length / 2 }, (_, index): L.LatLngTuple => {
      x += steps[2 * index] ?? 0;
      y += steps[2 * index + 1] ?? 0;
      return [y / 100, x / 100 + shift];
    });
  };
  return { bounds: L.latLngBounds([south, west + shift], [north, east + shift]), rings: rings.map(corners) };
}

/** Removes the jump of 360 degrees that the atlas's rings make at the antimeridian. */
function unwrapRing(ring: Position[], centre: number): L.LatLngTuple[] {
  let previous = ring[0]?.[0] ?? 0;
  const points = ring.map(([longitude = 0, latitude = 0]): L.LatLngTuple => {
    previous = longitude + longitudeShift(previous, longitude);
    return [latitude, previous];
  });
  const shift = longitudeShift(centre, points.reduce((sum, [, longitude]) => sum + longitude, 0) / points.length);
  return points.map(([latitude, longitude]) => [latitude, longitude + shift]);
}
