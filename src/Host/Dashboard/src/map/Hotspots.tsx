import L from "leaflet";
import type { Replies } from "../data/api";
import { useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { language } from "../shell/preferences";
import { formatNumber, t, translatePlace } from "../words";
import { textElement } from "./geometry";
import { useLayer } from "./MapFrame";

export function Hotspots() {
  const versions = useLive()
    .status?.clusterModels.map(({ version }) => version)
    .join();
  const { data } = useLoad<Replies["hotspots"]>("hotspots", versions);
  useLayer(
    ({ toLatLng }) =>
      L.layerGroup(
        data?.features.map(({ properties: spot }) => {
          const icon = L.divIcon({ className: "hotspot", html: textElement(""), iconSize: [10, 10] });
          const label = `${translatePlace(spot.place)}: ${formatNumber(spot.timesMean)} ${t("times its region's mean", "kali rata-rata wilayahnya")}`;
          return L.marker(toLatLng(spot), { icon, keyboard: false, bubblingMouseEvents: true }).bindTooltip(
            textElement(label),
          );
        }),
      ),
    [data, language()],
  );
  return null;
}
