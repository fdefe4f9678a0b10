import L from "leaflet";
import type { Grid } from "../data/api";
import { isDark } from "../shell/preferences";

/** Each colour contrasts more with the page than the one before, so the order shows without colour vision. */
export function colours(): string[] {
  return isDark()
    ? ["#352a55", "#5c2c7c", "#8f2f7c", "#c43f63", "#ea6a3d", "#faa630", "#f7ec7c"]
    : ["#fff3b8", "#fee08b", "#fdbb63", "#f98e52", "#e5533d", "#b01f47", "#5c0a4d"];
}

const pixelsPerRow = 4;

/** `steps` is where each colour starts. */
export function gridOverlay(grid: Grid, steps: number[], shiftDegrees: number): L.ImageOverlay {
  const north = grid.south + grid.rows * grid.cellDegrees;
  const west = grid.west + shiftDegrees;
  const bounds = L.latLngBounds([grid.south, west], [north, west + grid.columns * grid.cellDegrees]);
  return L.imageOverlay(paint(grid, steps, north).toDataURL(), bounds, {
    pane: "forecast",
    className: "forecast",
    alt: "",
  });
}

/** Rows are even in latitude but not on a Mercator map, so each is drawn at its projected height. */
function paint(grid: Grid, steps: number[], north: number): HTMLCanvasElement {
  const canvas = document.createElement("canvas");
  const palette = colours();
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
    const top = pixel(row + 1);
    const bottom = pixel(row);
    for (let column = 0; column < grid.columns; column++) {
      const value = grid.values[row * grid.columns + column] ?? 0;
      const colour = palette[steps.findLastIndex((lowerBound) => value >= lowerBound)];
      if (colour) {
        context.fillStyle = colour;
        context.fillRect(column, top, 1, bottom - top);
      }
    }
  }
  return canvas;
}
