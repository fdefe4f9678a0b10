import type { Position, Region } from "../data/api";

/** The multiple of 360 degrees that brings a longitude nearest to the centre, for regions across the antimeridian. */
export function longitudeShift(centre: number, longitude: number): number {
  return 360 * Math.round((centre - longitude) / 360);
}

/** A point is inside if a ray from it to the east crosses an odd number of edges. */
export function contains(
  { outline, bounds }: Pick<Region, "outline" | "bounds">,
  { latitude, longitude }: Position,
): boolean {
  const x = longitude + longitudeShift((bounds[0] + bounds[2]) / 2, longitude);
  const crossings = outline.flatMap((ring) =>
    ring.filter(([x1, y1], index) => {
      const [x2, y2] = ring[index + 1] ?? [x1, y1];
      return y1 > latitude !== y2 > latitude && x < x1 + ((x2 - x1) * (latitude - y1)) / (y2 - y1);
    }),
  );
  return crossings.length % 2 === 1;
}

/** Leaflet treats a string as HTML, so all text goes to it as an element. */
export function textElement(content: string): HTMLElement {
  return Object.assign(document.createElement("span"), { textContent: content });
}
