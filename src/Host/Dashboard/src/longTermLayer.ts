import type { FeatureCollection } from "geojson";
import L from "leaflet";
import { get, type ClusterModel, type Status } from "./api";
import { shiftTowards } from "./baseMap";
import { element } from "./dom";
import { gridOverlay, legend, type Scale } from "./gridLayer";

/** From a rate per day and km² to events a year per 10,000 km². */
const perYear = 365.25 * 10_000;

const rates: Scale = [0.1, 0.3, 1, 2, 4, 8, 16].map((step) => [step / perYear, `${step}`]);
const lineColours: Record<string, string> = { faults: "#00795a", trenches: "#0062a3" };

/** The cluster models' maps and hotspots, with the faults and trenches behind them. It is fetched only while it is shown. */
export class LongTermLayer {
  readonly group = L.layerGroup();
  readonly legend = element("div", "", "Loading…");
  private status: Status | null = null;
  private isShown = false;
  private drawn = "";

  constructor(private readonly centre: number) {
    this.group.on("add remove", ({ type }) => {
      this.isShown = type === "add";

      // The next status tries again, and the page's banner tells of a lost connection.
      this.draw().catch(() => undefined);
    });
  }

  async update(status: Status): Promise<void> {
    this.status = status;
    await this.draw();
  }

  private async draw(): Promise<void> {
    const key = JSON.stringify([this.status?.clusterModels, this.status?.layers]);
    if (!this.status || !this.isShown || key === this.drawn) {
      return;
    }

    const { clusterModels, layers } = this.status;
    const fitted = clusterModels.filter(({ version }) => version !== null);
    const lines = layers.filter(({ name, state }) => state === "ready" && name in lineColours);
    const [models, shapes] = await Promise.all([
      Promise.all(fitted.map(({ region }) => get<ClusterModel>(`api/v1/regions/${region}/cluster`))),
      Promise.all(
        lines.map(async ({ name }) => this.lines(name, await get<FeatureCollection>(`api/v1/layers/${name}`))),
      ),
    ]);
    this.group.clearLayers();
    for (const layer of [...shapes, ...models.flatMap((model) => this.model(model))]) {
      this.group.addLayer(layer);
    }

    const lacking = new Map<string | null, string[]>();
    for (const { region, note } of clusterModels.filter(({ version }) => version === null)) {
      lacking.set(note, [...(lacking.get(note) ?? []), region]);
    }
    const notes = [
      lines.length > 0 ? "Diamonds: hotspots. Green: faults. Blue: trenches." : null,
      ...[...lacking].map(([note, regions]) => `No model for ${regions.join(", ")}: ${note ?? ""}.`),
      ...new Set([...lines.map(({ credit }) => credit), ...models.flatMap(({ credits }) => credits)]),
    ];
    this.legend.replaceChildren(
      legend("Modelled earthquakes a year per 10,000 km², in the long term", rates),
      ...notes.filter((note) => note !== null).map((note) => element("p", "quiet", note)),
    );
    this.drawn = key;
  }

  private at(latitude: number, longitude: number): L.LatLng {
    return L.latLng(latitude, longitude + shiftTowards(this.centre, longitude));
  }

  private lines(name: string, shapes: FeatureCollection): L.Layer {
    return L.geoJSON(shapes, {
      coordsToLatLng: ([longitude, latitude]) => this.at(latitude, longitude),
      style: { color: lineColours[name], weight: 1.3, interactive: false },
      pointToLayer: (_, place) => L.circleMarker(place, { radius: 2 }),
    });
  }

  private model({ grid, hotspots }: ClusterModel): L.Layer[] {
    const markers = hotspots.map(({ place, latitude, longitude, timesMean }) => {
      const icon = L.divIcon({ className: "hotspot", html: element("span", ""), iconSize: [10, 10] });
      const text = element("span", "", `${place}: ${timesMean.toFixed(1)} times its region's mean`);
      return L.marker(this.at(latitude, longitude), { icon, title: place }).bindPopup(text);
    });
    return [gridOverlay(grid, grid.ratePerDayPerKm2, rates, shiftTowards(this.centre, grid.west)), ...markers];
  }
}
