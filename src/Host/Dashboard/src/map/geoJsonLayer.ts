import type { GeoJsonObject } from "geojson";
import L from "leaflet";
import { type MapHandle } from "./MapFrame";

export function geoJsonLayer(
  { toLatLng }: MapHandle,
  geometry: GeoJsonObject,
  className: string,
  pane = "overlayPane",
): L.GeoJSON {
  return L.geoJSON(geometry, {
    pane,
    coordsToLatLng: ([longitude, latitude]) => toLatLng({ latitude, longitude }),
    style: { className, interactive: false },
    pointToLayer: (_, point) => L.circleMarker(point, { radius: 2, pane }),
  });
}
