import L from "leaflet";
import { get, type Alert, type Earthquake, type Forecast, type Intensity, type Region, type Town } from "./api";
import { drawLand, drawTowns, shiftTowards, type Land } from "./baseMap";
import { byId, element } from "./dom";
import { gridOverlay, legend, type Scale } from "./gridLayer";
import { LongTermLayer } from "./longTermLayer";
import { magnitude, percent, placeOf, question, utc } from "./words";

const day = 86_400_000;

const chances: Scale = [0.1, 0.3, 1, 3, 10, 30, 60].map((step) => [step / 100, `${step}%`]);

export class SituationMap {
  private readonly map = L.map(byId("map"), { zoomSnap: 0.25, minZoom: 2, maxZoom: 11 });
  private readonly events = L.layerGroup().addTo(this.map);
  private readonly alerts = L.layerGroup().addTo(this.map);
  private readonly overlays = new Map<string, L.ImageOverlay>();
  private readonly forecast = L.layerGroup();
  private readonly legend = element("div", "legend");
  private readonly forecastLegend = element("div", "");
  readonly longTerm: LongTermLayer;
  private readonly centre: number;
  private question = "";

  constructor(regions: Region[], land: Land, towns: Town[]) {
    for (const [index, pane] of ["land", "forecast", "coast", "towns"].entries()) {
      this.map.createPane(pane).style.zIndex = `${300 + index}`;
    }
    this.centre = regions[0]?.bounds[0] ?? 0;
    const outlines = regions.map(({ outline, bounds }) =>
      outline.map((ring) => ring.map(([x, y]): L.LatLngTuple => [y, x + shiftTowards(this.centre, bounds[0])])),
    );
    const borders = L.polygon(outlines, {
      color: "#7d8fa1",
      weight: 1,
      dashArray: "3 5",
      fill: false,
      interactive: false,
    });
    this.map.fitBounds(borders.getBounds(), { padding: [8, 8] });
    borders.addTo(this.map);
    drawLand(this.map, land, this.centre);
    drawTowns(this.map, towns, this.centre);

    this.map.attributionControl.setPrefix("Leaflet").addAttribution("USGS · Natural Earth · GeoNames (CC BY)");
    const control = new L.Control({ position: "bottomleft" });
    control.onAdd = () => this.legend;
    control.addTo(this.map);
    this.longTerm = new LongTermLayer(this.centre);
    this.forecast.addTo(this.map).on("add", () => {
      this.legend.replaceChildren(this.forecastLegend);
    });
    this.longTerm.group.on("add", () => {
      this.legend.replaceChildren(this.longTerm.legend);
    });
    this.legend.append(this.forecastLegend);
    L.control
      .layers({ Forecast: this.forecast, "Long-term hotspots": this.longTerm.group }, {}, { collapsed: false })
      .addTo(this.map);
    this.map.on("click", (click) => void this.explain(click.latlng));
    new ResizeObserver(() => this.map.invalidateSize()).observe(byId("map"));
  }

  showForecast(forecast: Forecast): void {
    const old = this.overlays.get(forecast.region);
    const overlay = gridOverlay(
      forecast.grid,
      forecast.grid.probability,
      chances,
      shiftTowards(this.centre, forecast.grid.west),
    );
    this.overlays.set(forecast.region, overlay.addTo(this.forecast));
    if (old) {
      this.forecast.removeLayer(old);
    }
    this.question = question(forecast.peak, forecast.horizonHours);
    const key = element("p", "quiet", "Circles: earthquakes of the past week; filled, of the past day");
    this.forecastLegend.replaceChildren(legend(`Chance of ${this.question}`, chances), key);
  }

  showEvents(events: Earthquake[], now: number): void {
    this.events.clearLayers();
    const recent = events.filter((quake) => now - Date.parse(quake.properties.time) < 7 * day);
    for (const quake of recent.sort((a, b) => (b.properties.magnitude ?? 0) - (a.properties.magnitude ?? 0))) {
      const [longitude = 0, latitude = 0] = quake.geometry.coordinates;
      const { time, magnitude: size, modelled } = quake.properties;
      const isNew = now - Date.parse(time) < day;
      L.circleMarker(this.at(latitude, longitude), {
        radius: Math.max(2, 2.2 * ((size ?? 0) - 3)),
        color: modelled ? "#0d3a66" : "#7d8fa1",
        weight: 1,
        fillColor: isNew ? "#4da3f0" : "#ffffff",
        fillOpacity: isNew ? 0.75 : 0.35,
        className: "earthquake",
      })
        .bindTooltip(element("span", "", `${magnitude(size)}, ${placeOf(quake)}, ${utc(time)}`))
        .addTo(this.events);
    }
  }

  showAlerts(alerts: Alert[]): void {
    this.alerts.clearLayers();
    for (const alert of alerts) {
      this.area(alert).addTo(this.alerts);
    }
  }

  zoomTo(alert: Alert): void {
    byId("map").scrollIntoView({ block: "nearest" });
    this.map.fitBounds(this.area(alert).getBounds().pad(0.8), { maxZoom: 8 });
  }

  private at(latitude: number, longitude: number): L.LatLng {
    return L.latLng(latitude, longitude + shiftTowards(this.centre, longitude));
  }

  private area(alert: Alert): L.GeoJSON {
    return L.geoJSON(alert.area, {
      coordsToLatLng: ([longitude, latitude]) => this.at(latitude, longitude),
      style: { color: "#17232f", weight: 2, fill: false, interactive: false, className: "alert-area" },
    });
  }

  private async explain(place: L.LatLng): Promise<void> {
    const { lat, lng } = place.wrap();
    const content = await get<Intensity>(`api/v1/intensity?lat=${lat}&lon=${lng}`).then(
      (here) => [
        element("strong", "", here.place),
        element(
          "p",
          "",
          `${percent(here.probability)} chance of ${this.question}. Usually ${percent(here.usualProbability)}.`,
        ),
      ],
      () => ["There is no forecast for this place."],
    );
    this.map.openPopup(element("div", "", ...content), place);
  }
}
