import L from "leaflet";
import type { Replies } from "../data/api";
import { useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { detailZoom } from "./baseMap";
import { geoJsonLayer } from "./geoJsonLayer";
import { longitudeShift } from "./geometry";
import { useLayer, useView } from "./MapFrame";

/** The view, widened to even degrees, so that a small move needs no new request. */
function roundedViewBox(map: L.Map): string {
  const view = map.wrapLatLngBounds(map.getBounds());
  const down = (degrees: number) => 2 * Math.floor(degrees / 2);
  const up = (degrees: number) => 2 * Math.ceil(degrees / 2);
  const wrap = (longitude: number) => longitude + longitudeShift(0, longitude);
  return [wrap(down(view.getWest())), down(view.getSouth()), wrap(up(view.getEast())), up(view.getNorth())].join();
}

const minZooms = { trenches: 0, faults: 4.5, regencies: detailZoom };

/** A layer of lines, if the monitor has it, once the map is close enough for them not to be clutter. */
export function LineLayer({ name }: { name: "faults" | "trenches" | "regencies" }) {
  const path = useView((map) =>
    map.getZoom() < minZooms[name]
      ? null
      : `layers/${name}${name === "regencies" ? `?bbox=${roundedViewBox(map)}` : ""}`,
  );
  const isReady = useLive().status?.layers.some((layer) => layer.name === name && layer.state === "ready");
  const { data } = useLoad<Replies["layers/{name}"]>(isReady ? path : null);
  useLayer((handle) => (data ? geoJsonLayer(handle, data, name, "coast") : null), [data]);
  return null;
}
