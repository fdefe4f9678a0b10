// The parts of the public API that the page uses. /openapi/v1.json describes all of it.
import type { Feature, MultiPolygon, Point, Polygon } from "geojson";

export type Level = "elevated" | "high" | "very-high";

export interface Position {
  latitude: number;
  longitude: number;
}

export interface Rule {
  magnitude: number;
  radiusKm: number;
  horizonHours: number;
}

export interface Probabilities {
  probability: number;
  usualProbability: number;
}

export interface Alert extends Position, Rule, Probabilities {
  id: string;
  alertId: string;
  modelRegion: string;
  kind: "raised" | "updated" | "cleared" | "cancelled";
  level: Level;
  issuedAt: string;
  place: string;
  trigger: { id: string; time: string; magnitude: number } | null;
  shaking: (Probabilities & { town: string; mmi: number })[];
  provisional: boolean;
  exercise: boolean;
  area: Polygon | MultiPolygon;
}

export interface Notice extends Position {
  noticeId: string;
  region: string;
  issuedAt: string;
  eventId: string;
  kind: "issued" | "updated" | "cancelled";
  time: string;
  magnitude: number;
  depthKm: number | null;
  place: string;
  modelled: boolean;
  provisional: boolean;
  forecast: Rule & Probabilities;
}

export interface OperatorAction {
  id: number;
  kind: "acknowledge" | "approve" | "silence" | "lift-silence" | "test";
  operator: string;
  time: string;
  alertId: string | null;
  office: string | null;
  level: Level | null;
  comment: string | null;
}

export interface Routing {
  recipient: string;
  reason: string;
  outcome: "sent" | "awaiting-approval" | "silenced" | "below-level" | "awaiting-layer" | "nothing-to-end";
}

export interface SentMessage {
  message: Alert;
  text: { headline: string; body: string };
  routings: Routing[];
  deliveries: {
    recipient: string;
    destination: string;
    state: "waiting" | "delivered" | "superseded";
    error: string | null;
  }[];
}

export interface AlertHistory {
  alertId: string;
  open: boolean;
  messages: SentMessage[];
  actions: OperatorAction[];
}

export interface Silence {
  id: number;
  operator: string;
  until: string;
  alertId: string | null;
  office: string | null;
  region: string | null;
  comment: string | null;
}

export interface Office {
  name: string;
  leastLevel: Level;
  destinations: string[];
}

export interface Rejection {
  time: string;
  source: string;
  where: string;
  reason: string;
  content: string;
  count: number;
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
    provisional: boolean;
  }
>;

export interface SourceStatus {
  name: string;
  state: "disabled" | "starting" | "downloading" | "ok" | "failing";
  lastContactAt: string | null;
  ageSeconds: number | null;
  error: string | null;
  progress: number | null;
  credit: string | null;
  received: number;
  rejected: number;
}

export interface Station {
  id: string;
  state: "unheard" | "working" | "wrong-clock" | "stuck" | "silent";
  lastHeardAt: string | null;
  clockErrorSeconds: number;
}

export type ModelOrigin = "generic" | "starting" | "fitted";

export interface ExerciseControls {
  kind: "demo" | "replay";
  speed: number;
  paused: boolean;
  ended: boolean;
  whatIfs: number;
}

export interface Status {
  version: string;
  time: string;
  ready: boolean;
  exercise: boolean;
  stale: boolean;
  dataAsOf: string | null;
  dataAgeSeconds: number | null;
  fitsPending: number;
  sources: SourceStatus[];
  models: {
    region: string;
    version: number;
    origin: ModelOrigin;
    events: number;
    lastRefitAt: string | null;
    refitError: string | null;
    observedDays: number;
  }[];
  clusterModels: { region: string; version: number | null; note: string | null }[];
  layers: { name: string; state: "missing" | "downloading" | "ready"; credit: string | null; note: string | null }[];
  deliveries: { destination: string; waiting: number; error: string | null }[];
  troubles: { subject: string; issuedAt: string; text: string }[];
  exerciseControls: ExerciseControls | null;
  authority: string | null;
  shakingAsOf: string | null;
  store: { error: string | null };
  cluster: { node: string; duties: Record<string, string> } | null;
  sensors: {
    stations: number;
    states: Partial<Record<Station["state"], number>>;
    unwell: Station[];
    dropped: number;
  } | null;
}

export interface Model {
  version: number;
  origin: ModelOrigin;
  events: number;
  dataEnd: string | null;
  b: number;
  parameters: Record<string, number>;
  standardErrors: Record<string, number>;
  terms: Record<string, { value: number; standardError: number | null }> | null;
}

export interface Region {
  name: string;
  minMagnitude: number;
  bounds: [west: number, south: number, east: number, north: number];
  outline: [longitude: number, latitude: number][][];
}

export interface RegionList {
  regions: [Region, ...Region[]];
  rule: Rule;
}

export interface Grid {
  west: number;
  south: number;
  cellDegrees: number;
  columns: number;
  rows: number;
  values: (number | null)[];
  note: string | null;
}

export interface Hotspot extends Position {
  place: string;
  timesMean: number;
}

export interface PlaceForecast {
  place: string;
  region: string;
  radiusKm: number;
  chances: (Probabilities & { magnitude: number; horizonDays: number })[];
  shaking: (Probabilities & { mmi: number; horizonDays: number })[];
}

export interface Town extends Position {
  name: string;
  population: number;
}

export interface Mainshock extends Position {
  id: string;
  region: string;
  time: string;
  magnitude: number;
  depthKm: number | null;
  place: string;
  radiusKm: number;
  aftershocks: number;
}

export interface CountForecast {
  magnitude: number;
  expected: number;
  probability: number;
  low: number;
  high: number;
}

export interface Sequence {
  sequence: Mainshock;
  events: (Position & { time: string; magnitude: number })[];
  course: { fromDays: number; toDays: number; expected: number; low: number; high: number; observed: number | null }[];
  forecast: {
    issuedAt: string;
    modelVersion: number;
    windows: { horizonDays: number; capped: number; magnitudes: CountForecast[]; aboveLargest: CountForecast | null }[];
  };
  alertIds: string[];
}

/** What the stream says each time that the forecasts change. */
export interface ForecastUpdate {
  time: string;
  catalogRevision: number;
  regions: { name: string; modelVersion: number; expected: number }[];
}
