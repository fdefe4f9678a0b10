import L from "leaflet";
import type { Alert } from "../data/api";
import { geoJsonLayer } from "./geoJsonLayer";
import { useLayer } from "./MapFrame";

export function AlertAreas({ alerts }: { alerts: Alert[] }) {
  useLayer(
    (handle) =>
      L.layerGroup(
        alerts.flatMap(({ area }) => [
          geoJsonLayer(handle, area, "alert-halo"),
          geoJsonLayer(handle, area, "alert-area"),
        ]),
      ),
    [alerts.map(({ id }) => id).join()],
  );
  return null;
}
