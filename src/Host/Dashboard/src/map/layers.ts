import type { RegionList, Rule, Status } from "../data/api";
import { forecastRefreshKey, type LiveState } from "../data/live";
import { describeRule, formatHorizon, formatIntensity, formatNumber, t } from "../words";

export const layerNames = [
  "probability",
  "ratio",
  "background",
  "clustering",
  "long-term",
  "shaking",
  "hazard",
] as const;

export type LayerName = (typeof layerNames)[number];

/** A layer and its options. `days` is null for the rule's own horizon. */
export interface LayerSelection {
  name: LayerName;
  magnitude: number;
  days: number | null;
  mmi: number;
}

export interface Scale {
  title: string;
  steps: number[];
  labels: string[];
}

/** From a rate per day and km² to events a year per 10,000 km². */
const perYear = 365.25 * 10_000;

export function layerLabel(name: LayerName): string {
  return {
    probability: t("Forecast", "Prakiraan"),
    ratio: t("Ratio to normal", "Rasio terhadap normal"),
    background: t("Background", "Latar belakang"),
    clustering: t("Clustering", "Pengelompokan"),
    "long-term": t("Long-term hotspots", "Titik rawan jangka panjang"),
    shaking: t("Shaking", "Guncangan"),
    hazard: t("Hazard", "Bahaya"),
  }[name];
}

export function colourScale({ name, magnitude, days, mmi }: LayerSelection, { rule, regions }: RegionList): Scale {
  const shownRule: Rule = { ...rule, magnitude, horizonHours: days === null ? rule.horizonHours : 24 * days };
  const within = formatHorizon(shownRule.horizonHours / 24);
  const threshold = `M${formatNumber(regions[0].minMagnitude)}+`;
  const scale = (title: string, values: number[], unit: string, size = 1): Scale => ({
    title,
    steps: values.map((value) => value * size),
    labels: values.map((value) => `${formatNumber(value)}${unit}`),
  });
  const probabilities = (title: string) => scale(title, [0.1, 0.3, 1, 3, 10, 30, 60], "%", 0.01);
  const rates = (title: string) =>
    scale(
      `${title}, ${t("a year per 10,000 km²", "per tahun per 10.000 km²")}`,
      [0.1, 0.3, 1, 2, 4, 8, 16],
      "",
      1 / perYear,
    );
  switch (name) {
    case "probability":
      return probabilities(t(`Chance of ${describeRule(shownRule)}`, `Peluang ${describeRule(shownRule)}`));
    case "ratio":
      return scale(
        t(
          `Earthquakes expected in the next ${within}, times the usual`,
          `Perkiraan jumlah gempa ${within} ke depan, kali biasanya`,
        ),
        [2, 5, 10, 30, 100, 300, 1000],
        "×",
      );
    case "background":
      return rates(
        t(`${threshold} earthquakes that no other triggers`, `Gempa ${threshold} yang tidak dipicu gempa lain`),
      );
    case "clustering":
      return scale(
        t(
          "Share of the present rate that earlier earthquakes trigger",
          "Bagian laju saat ini yang dipicu gempa sebelumnya",
        ),
        [30, 50, 70, 80, 90, 95, 99],
        "%",
        0.01,
      );
    case "long-term":
      return rates(t(`${threshold} earthquakes in the long term`, `Gempa ${threshold} dalam jangka panjang`));
    case "shaking":
      return probabilities(
        t(
          `Chance of shaking of MMI ${formatIntensity(mmi)}, or more in the next ${within}`,
          `Peluang guncangan MMI ${formatIntensity(mmi)}, atau lebih dalam ${within} ke depan`,
        ),
      );
    case "hazard":
      return scale(
        t(
          "Peak acceleration on rock, in g, with a 10% chance in 50 years",
          "Percepatan puncak di batuan, dalam g, peluang 10% dalam 50 tahun",
        ),
        [0.05, 0.1, 0.2, 0.3, 0.4, 0.6, 0.8],
        "",
      );
  }
}

export function layerPath({ name, magnitude, days, mmi }: LayerSelection, region: string): string {
  const horizon = days === null ? "" : `&days=${days}`;
  const options: Partial<Record<LayerName, string>> = {
    probability: `&magnitude=${magnitude}${horizon}`,
    ratio: horizon,
    shaking: `&mmi=${mmi}${horizon}`,
  };
  return `regions/${region}/map?layer=${name}${options[name] ?? ""}`;
}

/** A key that changes when a region's layer should be loaded again, or the reason why there is no such layer. */
export function layerAvailability(
  name: LayerName,
  region: string,
  live: LiveState,
): { refreshKey: unknown } | { unavailableReason: string } {
  const model = live.status?.models.find((x) => x.region === region);
  const cluster = live.status?.clusterModels.find((x) => x.region === region);
  switch (name) {
    case "background":
      return { refreshKey: model?.version };
    case "long-term":
      return cluster?.version ? { refreshKey: cluster.version } : { unavailableReason: cluster?.note ?? "" };
    case "hazard":
      return hazardUnavailable(model) ?? { refreshKey: Math.round((model?.observedDays ?? 0) / 30) };
    case "shaking":
      return live.status?.shakingAsOf
        ? { refreshKey: live.status.shakingAsOf }
        : { unavailableReason: t("it is not ready, or is switched off", "belum siap atau dimatikan") };
    default:
      return { refreshKey: forecastRefreshKey(live, region) };
  }
}

export function hazardUnavailable(model: Status["models"][number] | undefined): { unavailableReason: string } | null {
  if (!model?.observedDays) {
    return { unavailableReason: needsCatalogue() };
  }
  return model.origin === "generic" && model.events < 20
    ? { unavailableReason: t("too few earthquakes", "gempa terlalu sedikit") }
    : null;
}

export function needsCatalogue(): string {
  return t("it needs a real catalogue, downloaded or imported", "perlu katalog sungguhan, hasil unduhan atau impor");
}
