import { expect, test } from "vitest";
import { contains, longitudeShift } from "./geometry";

type Box = [west: number, south: number, east: number, north: number];

function ring([west, south, east, north]: Box): [number, number][] {
  return [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ];
}

test.each([
  [120, 100, 0],
  [175, -175, 360],
  [-175, 175, -360],
])("from a centre at %i, longitude %i is shifted by %i", (centre, longitude, shift) => {
  expect(longitudeShift(centre, longitude)).toBe(shift);
});

test.each([
  [175, -15, true],
  [-175, -15, true],
  [-165, -15, false],
  [175, -5, false],
])("a region across the antimeridian contains %i, %i: %s", (longitude, latitude, expected) => {
  const bounds: Box = [170, -20, 190, -10];
  expect(contains({ bounds, outline: [ring(bounds)] }, { latitude, longitude })).toBe(expected);
});

test("a hole is not part of its region", () => {
  const bounds: Box = [0, 0, 10, 10];
  const region = { bounds, outline: [ring(bounds), ring([4, 4, 6, 6])] };
  expect([2, 5, 8].map((longitude) => contains(region, { latitude: 5, longitude }))).toEqual([true, false, true]);
});
