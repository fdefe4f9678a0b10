import type { Regions, Rule, Status } from "../data/api";
import { forecastBasis, type Live } from "../data/live";
import { intensity, number, period, question, t } from "../words";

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

/** A layer with what it is asked about. `days` is null for the rule's own horizon. */
export interface Shown {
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

export function scaleOf({ name, magnitude, days, mmi }: Shown, { rule, regions }: Regions): Scale {
  const asked: Rule = { ...rule, magnitude, horizonHours: days === null ? rule.horizonHours : 24 * days };
  const [within, least] = [period(asked.horizonHours / 24), `M${number(regions[0].minMagnitude)}+`];
  const scale = (title: string, values: number[], unit: string, size = 1): Scale => ({
    title,
    steps: values.map((value) => value * size),
    labels: values.map((value) => `${number(value)}${unit}`),
  });
  const chances = (title: string) => scale(title, [0.1, 0.3, 1, 3, 10, 30, 60], "%", 0.01);
  const rates = (title: string) =>
    scale(
      `${title}, ${t("a year per 10,000 km²", "per tahun per 10.000 km²")}`,
      [0.1, 0.3, 1, 2, 4, 8, 16],
      "",
      1 / perYear,
    );
  switch (name) {
    case "probability":
      return chances(t(`Chance of ${question(asked)}`, `Peluang ${question(asked)}`));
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
      return rates(t(`${least} earthquakes that no other triggers`, `Gempa ${least} yang tidak dipicu gempa lain`));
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
      return rates(t(`${least} earthquakes in the long term`, `Gempa ${least} dalam jangka panjang`));
    case "shaking":
      return chances(
        t(
          `Chance of shaking of MMI ${intensity(mmi)}, or more in the next ${within}`,
          `Peluang guncangan MMI ${intensity(mmi)}, atau lebih dalam ${within} ke depan`,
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

export function pathOf({ name, magnitude, days, mmi }: Shown, region: string): string {
  const horizon = days === null ? "" : `&days=${days}`;
  const options: Partial<Record<LayerName, string>> = {
    probability: `&magnitude=${magnitude}${horizon}`,
    ratio: horizon,
    shaking: `&mmi=${mmi}${horizon}`,
  };
  return `regions/${region}/map?layer=${name}${options[name] ?? ""}`;
}

/** What a region's layer rests on, which changes when it should be fetched again; or why it cannot be had. */
export function basisOf(name: LayerName, region: string, live: Live): { basis: unknown } | { lack: string } {
  const model = live.status?.models.find((x) => x.region === region);
  const cluster = live.status?.clusterModels.find((x) => x.region === region);
  switch (name) {
    case "background":
      return { basis: model?.version };
    case "long-term":
      return cluster?.version ? { basis: cluster.version } : { lack: cluster?.note ?? "" };
    case "hazard":
      return hazardLack(model) ?? { basis: Math.round((model?.observedDays ?? 0) / 30) };
    case "shaking":
      return live.status?.shakingAsOf
        ? { basis: live.status.shakingAsOf }
        : { lack: t("it is not ready, or is switched off", "belum siap atau dimatikan") };
    default:
      return { basis: forecastBasis(live, region) };
  }
}

export function hazardLack(model: Status["models"][number] | undefined): { lack: string } | null {
  if (!model?.observedDays) {
    return { lack: needsCatalogue() };
  }
  return model.origin === "generic" && model.events < 20
    ? { lack: t("too few earthquakes", "gempa terlalu sedikit") }
    : null;
}

export function needsCatalogue(): string {
  return t("it needs a real catalogue, downloaded or imported", "perlu katalog sungguhan, hasil unduhan atau impor");
}
