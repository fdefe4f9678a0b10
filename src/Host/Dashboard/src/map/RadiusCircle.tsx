import L from "leaflet";
import type { Position } from "../data/api";
import { useLayer } from "./MapFrame";

export function RadiusCircle({ centre, radiusKm }: { centre: Position; radiusKm: number }) {
  useLayer(
    ({ toLatLng }) => L.circle(toLatLng(centre), { radius: 1000 * radiusKm, className: "ring", interactive: false }),
    [centre.latitude, centre.longitude, radiusKm],
  );
  return null;
}
