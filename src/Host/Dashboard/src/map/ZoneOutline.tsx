import { geoJsonLayer } from "./geoJsonLayer";
import { useLayer } from "./MapFrame";

/** `outline` is a closed ring of longitudes and latitudes. */
export function ZoneOutline({ outline }: { outline: number[][] }) {
  useLayer((map) => geoJsonLayer(map, { type: "Polygon", coordinates: [outline] }, "ring"), [outline.join()]);
  return null;
}
