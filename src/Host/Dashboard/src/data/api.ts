// Short names for the types of the HTTP API. `npm run api-types` generates the types from /openapi/v1.json.
import type { paths } from "../../generated/openapi";

/** The JSON or GeoJSON that each GET route answers with, by its path after /api/v1/. */
export type Replies = {
  [Path in keyof paths as Path extends `/api/v1/${infer Route}` ? Route : never]: paths[Path] extends {
    get: { responses: { 200: { content: infer Content } } };
  }
    ? Content[keyof Content]
    : never;
};

/** Gives members of a generated type narrower types, for what OpenAPI does not say, such as an array's length. */
type Narrow<T, Members extends Subtypes<T, keyof Members>> = Omit<T, keyof Members> & Members;
type Subtypes<T, Names extends PropertyKey> = { [Name in Names]: Name extends keyof T ? T[Name] : never };

export type Alert = Replies["alerts"]["alerts"][number];
export type AlertMessageHistory = Replies["alerts/{id}"]["messages"][number];
export type Earthquake = Replies["events"]["features"][number];
export type Grid = Replies["regions/{name}/map"];
export type Mainshock = Sequence["sequence"];
export type Notice = Replies["notices"]["notices"][number];
export type RuledEvent = Replies["ruled-events"]["events"][number];
export type Sequence = Replies["sequences/{id}"];
export type Station = Replies["stations"]["features"][number]["properties"];
export type Status = Replies["status"];
export type StoredModel = Replies["regions/{name}/models"]["models"][number];
export type Town = Replies["towns"]["towns"][number];

export type ExerciseControls = NonNullable<Status["exerciseControls"]>;
export type Level = Alert["level"];
export type Model = StoredModel["model"];
export type Position = Pick<Town, "latitude" | "longitude">;
export type Rule = Replies["regions"]["rule"];

export type Region = Narrow<
  Replies["regions"]["regions"][number],
  {
    bounds: [west: number, south: number, east: number, north: number];
    outline: [longitude: number, latitude: number][][];
  }
>;

export type RegionList = Narrow<Replies["regions"], { regions: [Region, ...Region[]] }>;
