import L from "leaflet";
import { createContext, type ComponentChildren } from "preact";
import { useContext, useEffect, useRef, useState } from "preact/hooks";
import type { Position, Region, Replies } from "../data/api";
import { useLoad } from "../data/useLoad";
import { observeSize } from "../parts/observeSize";
import { t } from "../words";
import { drawLand, drawTowns } from "./baseMap";
import { longitudeShift } from "./geometry";

/** The Leaflet map, and what its layers need to place things on it. `centre` is a longitude. */
export interface MapHandle {
  map: L.Map;
  centre: number;
  /** The box round all the regions. */
  allRegions: L.LatLngBounds;
  toLatLng: (place: Position) => L.LatLng;
}

const MapContext = createContext<MapHandle | null>(null);

export function useMapHandle(): MapHandle {
  const handle = useContext(MapContext);
  if (!handle) {
    throw new Error("A map's parts belong inside a MapFrame");
  }
  return handle;
}

/** Reads a value from the map's view, and reads it again after each move. */
export function useView<T>(read: (map: L.Map) => T): T {
  const { map } = useMapHandle();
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
export function useLayer(draw: (handle: MapHandle) => L.Layer | null, inputs: unknown[]): void {
  const handle = useMapHandle();
  useEffect(() => {
    const layer = draw(handle)?.addTo(handle.map);
    return () => layer?.remove();
  }, inputs);
}

interface Props {
  regions: [Region, ...Region[]];
  /** Sets the first view, and says whether it did. Otherwise all regions are shown. */
  setInitialView: (handle: MapHandle) => boolean;
  children: ComponentChildren;
}

/** The coast, the towns and the regions' edges. Its children draw the rest. */
export function MapFrame({ regions, setInitialView, children }: Props) {
  const box = useRef<HTMLDivElement>(null);
  const [handle, setHandle] = useState<MapHandle | null>(null);
  const towns = useLoad<Replies["towns"]>("towns?limit=1500").data?.towns;
  useEffect(() => {
    const target = box.current;
    if (!target) {
      return;
    }
    const created = createMap(target, regions, setInitialView);
    const stop = observeSize(target, () => created.map.invalidateSize());
    setHandle(created);
    return () => {
      stop();

      // The children must remove their layers first.
      setTimeout(() => created.map.remove(), 500);
    };
  }, []);
  useEffect(() => (handle && towns ? drawTowns(handle.map, towns, handle.centre) : undefined), [handle, towns]);
  return (
    <div class="map-frame">
      <div
        ref={box}
        id="map"
        role="region"
        aria-label={t("Map. Arrow keys move it, plus and minus zoom.", "Peta. Geser dengan tombol panah.")}
      />
      {handle && <MapContext.Provider value={handle}>{children}</MapContext.Provider>}
    </div>
  );
}

function createMap(target: HTMLElement, regions: Props["regions"], setInitialView: Props["setInitialView"]): MapHandle {
  const map = L.map(target, { zoomSnap: 0.25, minZoom: 2, maxZoom: 11, zoomAnimation: false });
  for (const [index, pane] of ["land", "forecast", "coast"].entries()) {
    map.createPane(pane).style.zIndex = `${300 + index}`;
  }
  map.createPane("towns").style.zIndex = "450";
  const centre = regions[0].bounds[0];
  const outlines = regions.map(({ outline, bounds }) =>
    outline.map((ring) => ring.map(([x, y]): L.LatLngTuple => [y, x + longitudeShift(centre, bounds[0])])),
  );
  const edges = L.polygon(outlines, { className: "region-edge", pane: "coast", interactive: false });
  const handle: MapHandle = {
    map,
    allRegions: edges.getBounds(),
    centre,
    toLatLng: (x) => L.latLng(x.latitude, x.longitude + longitudeShift(centre, x.longitude)),
  };
  if (!setInitialView(handle)) {
    map.fitBounds(edges.getBounds(), { padding: [8, 8] });
  }
  edges.addTo(map);
  drawLand(map, centre);
  map.attributionControl.setPrefix("Leaflet").addAttribution("Natural Earth · GeoNames (CC BY)");
  L.control.scale({ position: "bottomright", imperial: false, maxWidth: 140 }).addTo(map);
  return handle;
}
