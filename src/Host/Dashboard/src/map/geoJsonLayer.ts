import type { GeoJsonObject } from "geojson";
import L from "leaflet";
import { type MapHandle } from "./MapFrame";

/** `geometry` is GeoJSON, to which the API's description gives no type. */
export function geoJsonLayer(
  { toLatLng }: MapHandle,
  geometry: unknown,
  className: string,
  pane = "overlayPane",
): L.GeoJSON {
  return L.geoJSON(geometry as GeoJsonObject, {
    pane,
    coordsToLatLng: ([longitude, latitude]) => toLatLng({ latitude, longitude }),
    style: { className, interactive: false },
    pointToLayer: (_, point) => L.circleMarker(point, { radius: 2, pane }),
  });
}
