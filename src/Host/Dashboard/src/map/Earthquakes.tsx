import L from "leaflet";
import type { Position } from "../data/api";
import { textElement } from "./geometry";
import { useLayer, useView } from "./MapFrame";

export interface Dot extends Position {
  magnitude: number;
  isNew: boolean;
  label: string;
}

export function Earthquakes({ dots }: { dots: Dot[] }) {
  // The dots shrink as the map zooms out, so that a sequence does not hide its own hotspot.
  const size = Math.min(2.4, 0.55 * Math.max(1, useView((map) => map.getZoom()) - 3));
  useLayer(
    ({ toLatLng }) =>
      L.layerGroup(
        dots
          .toSorted((a, b) => b.magnitude - a.magnitude)
          .map((dot) =>
            L.circleMarker(toLatLng(dot), {
              radius: Math.max(1.5, size * (dot.magnitude - 3)),
              className: `earthquake${dot.isNew ? " new" : ""}`,
            }).bindTooltip(() => textElement(dot.label)),
          ),
      ),
    [dots, size],
  );
  return null;
}
