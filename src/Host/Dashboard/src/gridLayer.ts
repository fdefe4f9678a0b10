import L from "leaflet";
import type { Cells } from "./api";
import { element } from "./dom";

/** Where each colour starts. */
export type Scale = [least: number, label: string][];

/** They darken steadily, so the order shows without colour vision. */
const colours = ["#fff3b8", "#fee08b", "#fdbb63", "#f98e52", "#e5533d", "#b01f47", "#5c0a4d"];

const pixelsPerRow = 4;

export function legend(title: string, scale: Scale): HTMLElement {
  const steps = scale.map(([, label], index) => {
    const step = element("span", "", label);
    step.style.borderTopColor = colours[index] ?? "";
    return step;
  });
  return element("div", "", element("p", "", title), element("div", "steps", ...steps));
}

export function gridOverlay(
  grid: Cells,
  values: (number | null)[],
  scale: Scale,
  shiftDegrees: number,
): L.ImageOverlay {
  const north = grid.south + grid.rows * grid.cellDegrees;
  const west = grid.west + shiftDegrees;
  const bounds = L.latLngBounds([grid.south, west], [north, west + grid.columns * grid.cellDegrees]);
  return L.imageOverlay(paint(grid, values, scale, north).toDataURL(), bounds, {
    pane: "forecast",
    className: "forecast",
    alt: "",
  });
}

/** Rows are even in latitude but not on a Mercator map, so each is drawn at its projected height. */
function paint(grid: Cells, values: (number | null)[], scale: Scale, north: number): HTMLCanvasElement {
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
      const value = values[row * grid.columns + column] ?? 0;
      const colour = colours[scale.findLastIndex(([least]) => value >= least)];
      if (colour) {
        context.fillStyle = colour;
        context.fillRect(column, top, 1, bottom - top);
      }
    }
  }
  return canvas;
}
