import L from "leaflet";
import type { Replies } from "../data/api";
import { useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { formatStationState } from "../words";
import { textElement } from "./geometry";
import { useLayer } from "./MapFrame";

/** A working sensor is a filled triangle, and any other a hollow one. */
export function Stations() {
  const sensors = useLive().status?.sensors;
  const refreshKey = JSON.stringify([sensors?.states, sensors?.unwell.map(({ id }) => id)]);
  const { data } = useLoad<Replies["stations"]>(sensors ? "stations" : null, refreshKey, 5000);
  useLayer(
    ({ toLatLng }) =>
      L.layerGroup(
        data?.features.map(({ geometry, properties: station }) => {
          const [longitude = 0, latitude = 0] = geometry.coordinates;
          const icon = L.divIcon({
            className: `station ${station.state}`,
            html: textElement(station.state === "working" ? "▲" : "△"),
            iconSize: [14, 14],
          });
          return L.marker(toLatLng({ latitude, longitude }), {
            icon,
            keyboard: false,
            bubblingMouseEvents: true,
          }).bindTooltip(() => textElement(`Sensor ${station.id}: ${formatStationState(station)}`));
        }),
      ),
    [data],
  );
  return null;
}
