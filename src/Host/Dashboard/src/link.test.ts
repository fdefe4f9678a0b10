import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { buildAddress, choiceParam, numberParam } from "./link";

beforeEach(() => vi.stubGlobal("location", { search: "?lang=id&days=7&layer=nonsense&lat=0&lon=east" }));
afterEach(() => vi.unstubAllGlobals());

test("a change within a page sets and removes only what it names, and keeps commas readable", () => {
  expect(buildAddress({ layer: "hazard", lat: null, lon: null, map: "-1,120,7" })).toBe(
    "?lang=id&days=7&layer=hazard&map=-1,120,7",
  );
});

test("a change of page keeps only the viewer's preferences", () => {
  expect(buildAddress({ view: "models", region: "java" })).toBe("?lang=id&view=models&region=java");
});

test("a choice keeps its type, and falls back on the first if the address names none of those offered", () => {
  expect(choiceParam("days", [1, 7, 30])).toBe(7);
  expect(choiceParam("layer", ["probability", "hazard"])).toBe("probability");
});

test("zero is a number, while text and a missing parameter are not", () => {
  expect(["lat", "lon", "zoom"].map(numberParam)).toEqual([0, null, null]);
});
