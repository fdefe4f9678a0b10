import L from "leaflet";
import type { Grid } from "./api";
import { element } from "./dom";

/** Each colour starts at its chance. They darken steadily, so the order shows without colour vision. */
const scale: [chance: number, label: string, colour: string][] = [
  [0.001, "0.1", "#fff3b8"],
  [0.003, "0.3", "#fee08b"],
  [0.01, "1", "#fdbb63"],
  [0.03, "3", "#f98e52"],
  [0.1, "10", "#e5533d"],
  [0.3, "30", "#b01f47"],
  [0.6, "60%", "#5c0a4d"],
];

const pixelsPerRow = 4;

export function legend(question: string): HTMLElement {
  const steps = scale.map(([, label, colour]) => {
    const step = element("span", "", label);
    step.style.borderTopColor = colour;
    return step;
  });
  return element("div", "", element("p", "", `Chance of ${question}`), element("div", "steps", ...steps));
}

export function forecastOverlay(grid: Grid, shiftDegrees: number): L.ImageOverlay {
  const north = grid.south + grid.rows * grid.cellDegrees;
  const west = grid.west + shiftDegrees;
  const bounds = L.latLngBounds([grid.south, west], [north, west + grid.columns * grid.cellDegrees]);
  return L.imageOverlay(paint(grid, north).toDataURL(), bounds, { pane: "forecast", className: "forecast", alt: "" });
}

/** Rows are even in latitude but not on a Mercator map, so each is drawn at its projected height. */
function paint(grid: Grid, north: number): HTMLCanvasElement {
  const canvas = element("canvas", "");
  canvas.width = grid.columns;
  canvas.height = grid.rows * pixelsPerRow;
  const height = (latitude: number) => L.Projection.SphericalMercator.project(L.latLng(latitude, 0)).y;
  const pixel = (row: number) =>
    Math.round(
      (canvas.height * (height(north) - height(grid.south + row * grid.cellDegrees))) /
        (height(north) - height(grid.south)),
    );
  const context = canvas.getContext("2d");
  for (let row = 0; context && row < grid.rows; row++) {
    const [top, bottom] = [pixel(row + 1), pixel(row)];
    for (let column = 0; column < grid.columns; column++) {
      const chance = grid.probability[row * grid.columns + column] ?? 0;
      const step = scale.findLast(([least]) => chance >= least);
      if (step) {
        context.fillStyle = step[2];
        context.fillRect(column, top, 1, bottom - top);
      }
    }
  }
  return canvas;
}
