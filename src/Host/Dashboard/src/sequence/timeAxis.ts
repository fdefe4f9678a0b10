import type { Axis } from "../parts/Chart";
import { t } from "../words";

export const minuteInDays = 1 / 1440;

export const hourInDays = 1 / 24;

/** The axis is logarithmic, since most aftershocks come early. */
export function timeAxis(fromDays: number, toDays: number): Axis {
  const format = (days: number) => {
    if (days < hourInDays) {
      return `${Math.round(days / minuteInDays)} ${t("min", "mnt")}`;
    }
    return days < 1 ? `${Math.round(days / hourInDays)} ${t("h", "jam")}` : `${days} ${t("d", "hari")}`;
  };
  return {
    label: t("Time since the mainshock", "Waktu sejak gempa utama"),
    scale: "log",
    range: [fromDays, toDays],
    format,
    ticks: [minuteInDays, 10 * minuteInDays, hourInDays, 6 * hourInDays, 1, 7, 30, 120, 365],
  };
}
