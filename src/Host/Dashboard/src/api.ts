// The parts of the public API that the page uses. /openapi/v1.json describes all of it.
import type { Feature, MultiPolygon, Point, Polygon } from "geojson";

export type Level = "elevated" | "high" | "very-high";

export interface Alert {
  id: string;
  alertId: string;
  level: Level;
  issuedAt: string;
  latitude: number;
  longitude: number;
  place: string;
  probability: number;
  usualProbability: number;
  magnitude: number;
  radiusKm: number;
  horizonHours: number;
  trigger: { time: string; magnitude: number } | null;
  exercise: boolean;
  area: Polygon | MultiPolygon;
}

export type Earthquake = Feature<
  Point,
  {
    time: string;
    magnitude: number | null;
    depthKm: number | null;
    place: string | null;
    modelled: boolean;
    source: string;
  }
>;

export interface Source {
  name: string;
  state: "disabled" | "starting" | "downloading" | "ok" | "failing";
  error: string | null;
  progress: number | null;
  credit: string | null;
  received: number;
  rejected: number;
  lastRejection: { where: string; reason: string } | null;
}

export interface Status {
  time: string;
  exercise: boolean;
  stale: boolean;
  dataAsOf: string | null;
  dataAgeSeconds: number | null;
  fitsPending: number;
  sources: Source[];
  models: { region: string; refitError: string | null }[];
  clusterModels: { region: string; version: number | null; note: string | null }[];
  layers: { name: string; state: "missing" | "downloading" | "ready"; credit: string | null }[];
  deliveries: { destination: string; waiting: number; error: string | null }[];
}

export interface Region {
  name: string;
  bounds: [west: number, south: number, east: number, north: number];
  outline: [longitude: number, latitude: number][][];
}

export interface Cells {
  west: number;
  south: number;
  cellDegrees: number;
  columns: number;
  rows: number;
}

export interface Hotspot {
  place: string;
  latitude: number;
  longitude: number;
  timesMean: number;
}

export interface ClusterModel {
  credits: string[];
  hotspots: Hotspot[];
  grid: Cells & { ratePerDayPerKm2: (number | null)[] };
}

export interface Forecast {
  region: string;
  horizonHours: number;
  minMagnitude: number;
  expected: number;
  modelVersion: number;
  modelOrigin: "generic" | "starting" | "fitted";
  peak: { magnitude: number; radiusKm: number; probability: number };
  grid: Cells & { probability: (number | null)[] };
}

export interface Intensity {
  place: string;
  probability: number;
  usualProbability: number;
}

export interface Town {
  name: string;
  latitude: number;
  longitude: number;
  population: number;
}

/** What the stream says each time that the forecasts change. */
export interface Outlook {
  time: string;
  catalogRevision: number;
  regions: { name: string; modelVersion: number; expected: number }[];
}

export async function get<T>(path: string): Promise<T> {
  const response = await fetch(path, { signal: AbortSignal.timeout(20_000) });
  if (!response.ok) {
    throw new Error(`${path} answered ${response.status}`);
  }
  return (await response.json()) as T;
}
