import type { Earthquake, Level } from "./api";

export const levelNames: Record<Level, string> = { elevated: "Elevated", high: "High", "very-high": "Very high" };

/** Never 0% or 100%: a forecast is not that sure. */
export function percent(chance: number): string {
  if (chance > 0.99) {
    return "over 99%";
  }
  if (chance < 0.0001) {
    return "under 0.01%";
  }
  return `${Number((100 * chance).toPrecision(chance < 0.1 ? 1 : 2))}%`;
}

export function utc(time: string): string {
  return `${time.slice(0, 10)} ${time.slice(11, 16)} UTC`;
}

export function duration(seconds: number): string {
  const units: [string, number][] = [
    ["days", 86_400],
    ["hours", 3600],
    ["minutes", 60],
  ];
  const [name, size] = units.find(([, unit]) => seconds >= 2 * unit) ?? ["seconds", 1];
  return `${Math.round(seconds / size)} ${name}`;
}

export function magnitude(value: number | null): string {
  return value === null ? "M?" : `M${value.toFixed(1)}`;
}

export function placeOf(quake: Earthquake): string {
  const [longitude = 0, latitude = 0] = quake.geometry.coordinates;
  const north = `${Math.abs(latitude).toFixed(2)}°${latitude < 0 ? "S" : "N"}`;
  const east = `${Math.abs(longitude).toFixed(2)}°${longitude < 0 ? "W" : "E"}`;
  return quake.properties.place ?? `${north} ${east}`;
}

export function question(rule: { magnitude: number; radiusKm: number }, horizonHours: number): string {
  return `M${rule.magnitude} or larger within ${rule.radiusKm} km in ${horizonHours} hours`;
}
