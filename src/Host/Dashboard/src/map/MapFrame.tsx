import L from "leaflet";
import { createContext, type ComponentChildren } from "preact";
import { useContext, useEffect, useRef, useState } from "preact/hooks";
import type { Position, Region, Town } from "../data/api";
import { useLoad } from "../data/useLoad";
import { followSize } from "../parts/resizing";
import { t } from "../words";
import { drawLand, drawTowns } from "./baseMap";
import { shiftTowards } from "./geometry";

export interface Sheet {
  map: L.Map;
  centre: number;
  /** Round all the regions. */
  whole: L.LatLngBounds;
  at: (place: Position) => L.LatLng;
}

const SheetContext = createContext<Sheet | null>(null);

export function useSheet(): Sheet {
  const sheet = useContext(SheetContext);
  if (!sheet) {
    throw new Error("A map's parts belong inside a MapFrame");
  }
  return sheet;
}

/** Something about the view, kept current as the map moves. */
export function useView<T>(read: (map: L.Map) => T): T {
  const { map } = useSheet();
  const [value, setValue] = useState(() => read(map));
  useEffect(() => {
    const follow = () => setValue(read(map));
    map.on("moveend", follow);
    follow();
    return () => map.off("moveend", follow);
  }, []);
  return value;
}

/** Keeps a layer on the map for as long as its component lives, and draws it again when one of `inputs` changes. */
export function useLayer(draw: (sheet: Sheet) => L.Layer | null, inputs: unknown[]): void {
  const sheet = useSheet();
  useEffect(() => {
    const layer = draw(sheet)?.addTo(sheet.map);
    return () => layer?.remove();
  }, inputs);
}

interface Props {
  regions: [Region, ...Region[]];
  /** Sets the first view, and says whether it did. Otherwise all regions are shown. */
  open: (sheet: Sheet) => boolean;
  children: ComponentChildren;
}

/** The coast, the towns and the regions' edges. Its children draw the rest. */
export function MapFrame({ regions, open, children }: Props) {
  const box = useRef<HTMLDivElement>(null);
  const [sheet, setSheet] = useState<Sheet | null>(null);
  const towns = useLoad<{ towns: Town[] }>("towns?limit=1500").data?.towns;
  useEffect(() => {
    const target = box.current;
    if (!target) {
      return;
    }
    const made = create(target, regions, open);
    const stop = followSize(target, () => made.map.invalidateSize());
    setSheet(made);
    return () => {
      stop();

      // After the children have taken their layers off.
      setTimeout(() => made.map.remove(), 500);
    };
  }, []);
  useEffect(() => (sheet && towns ? drawTowns(sheet.map, towns, sheet.centre) : undefined), [sheet, towns]);
  return (
    <div class="map-frame">
      <div
        ref={box}
        id="map"
        role="region"
        aria-label={t("Map. Arrow keys move it, plus and minus zoom.", "Peta. Geser dengan tombol panah.")}
      />
      {sheet && <SheetContext.Provider value={sheet}>{children}</SheetContext.Provider>}
    </div>
  );
}

function create(target: HTMLElement, regions: Props["regions"], open: Props["open"]): Sheet {
  const map = L.map(target, { zoomSnap: 0.25, minZoom: 2, maxZoom: 11, zoomAnimation: false });
  for (const [index, pane] of ["land", "forecast", "coast"].entries()) {
    map.createPane(pane).style.zIndex = `${300 + index}`;
  }
  map.createPane("towns").style.zIndex = "450";
  const centre = regions[0].bounds[0];
  const outlines = regions.map(({ outline, bounds }) =>
    outline.map((ring) => ring.map(([x, y]): L.LatLngTuple => [y, x + shiftTowards(centre, bounds[0])])),
  );
  const edges = L.polygon(outlines, { className: "region-edge", pane: "coast", interactive: false });
  const sheet: Sheet = {
    map,
    whole: edges.getBounds(),
    centre,
    at: (x) => L.latLng(x.latitude, x.longitude + shiftTowards(centre, x.longitude)),
  };
  if (!open(sheet)) {
    map.fitBounds(edges.getBounds(), { padding: [8, 8] });
  }
  edges.addTo(map);
  drawLand(map, centre);
  map.attributionControl.setPrefix("Leaflet").addAttribution("Natural Earth · GeoNames (CC BY)");
  L.control.scale({ position: "bottomright", imperial: false, maxWidth: 140 }).addTo(map);
  return sheet;
}
