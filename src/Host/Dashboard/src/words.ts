import type { Earthquake, Level, Model, Rule, Station } from "./data/api";
import { language, zone } from "./shell/preferences";

/** Each phrase stands beside its translation, so that neither can be changed or left out unseen. */
export function t(english: string, indonesian: string): string {
  return language() === "id" ? indonesian : english;
}

const locale = () => t("en-GB", "id-ID");

export function formatNumber(value: number, digits = 2): string {
  const notation = value !== 0 && Math.abs(value) < 1e-4 ? "scientific" : "standard";
  const rounding = Number.isInteger(value) ? {} : { maximumSignificantDigits: digits };
  return value.toLocaleString(locale(), { notation, ...rounding });
}

/** Rounds as the alert messages do: no more precisely than a forecast justifies, and never to 0 or 100 percent. */
export function formatProbability(probability: number): string {
  if (probability > 0.95) {
    return t("over 95%", "di atas 95%");
  }
  if (probability >= 0.0095) {
    return `${probability >= 0.1 ? 5 * Math.round(20 * probability) : Math.round(100 * probability)}%`;
  }
  const odds = `1 ${t("in", "dari")} ${formatNumber(Number(Math.min(1 / probability, 10_000).toPrecision(1)))}`;
  return probability >= 1e-4 ? odds : `< ${odds}`;
}

export function formatLevel(name: Level): string {
  return {
    elevated: t("Elevated", "Meningkat"),
    high: t("High", "Tinggi"),
    "very-high": t("Very high", "Sangat tinggi"),
  }[name];
}

export function formatModelOrigin(name: Model["origin"]): string {
  return {
    generic: t("generic", "generik"),
    starting: t("starting model", "model awal"),
    fitted: t("fitted", "hasil estimasi"),
  }[name];
}

export function formatStationState({ state, clockErrorSeconds }: Pick<Station, "state" | "clockErrorSeconds">): string {
  const error = clockErrorSeconds === 0 ? "" : ` (${formatDuration(Math.abs(clockErrorSeconds))})`;
  return {
    unheard: t("not heard yet", "belum terdengar"),
    working: t("working", "berjalan"),
    "wrong-clock": t("wrong clock", "jam keliru") + error,
    stuck: t("stuck", "macet"),
    silent: t("silent", "diam"),
  }[state];
}

export function formatRegionName(name: string): string {
  return (name === "java" ? t(name, "jawa") : name).replace(
    /(^|[-_])(.)/g,
    (_, gap: string, letter: string) => `${gap && " "}${letter.toUpperCase()}`,
  );
}

export function formatMagnitude(value: number | null): string {
  return `M${value?.toLocaleString(locale(), { minimumFractionDigits: 1, maximumFractionDigits: 1 }) ?? "?"}`;
}

export function formatIntensity(mmi: number): string {
  const names: Record<number, string> = {
    6: t("VI, light damage", "VI, rusak ringan"),
    7: t("VII, moderate", "VII, rusak sedang"),
    8: t("VIII, heavy", "VIII, rusak berat"),
  };
  return names[mmi] ?? `${mmi}`;
}

export function formatHorizon(days: number): string {
  return days < 2 ? `${formatNumber(24 * days)} ${t("hours", "jam")}` : `${formatNumber(days)} ${t("days", "hari")}`;
}

export function formatDuration(seconds: number): string {
  const units: [string, number][] = [
    [t("days", "hari"), 86_400],
    [t("h", "jam"), 3600],
    [t("min", "menit"), 60],
  ];
  const [name, size] = units.find(([, unit]) => seconds >= 2 * unit) ?? [t("s", "detik"), 1];
  return `${formatNumber(Math.round(seconds / size))} ${name}`;
}

export function describeRule({ magnitude: size, radiusKm, horizonHours }: Rule): string {
  const threshold = `M${formatNumber(size)}`;
  const within = formatHorizon(horizonHours / 24);
  return t(
    `${threshold} or larger within ${radiusKm}\u00a0km in the next ${within}`,
    `gempa ${threshold} atau lebih dalam radius ${radiusKm}\u00a0km dalam ${within} ke depan`,
  );
}

/** Local time with UTC beside it. The date is the local one, and UTC repeats it only where it differs. */
export function formatTime(when: string | number): string {
  const format = (timeZone: string, options: Intl.DateTimeFormatOptions, names = locale()) =>
    new Date(when).toLocaleString(names, { timeZone, ...options });
  const clock = (timeZone: string) => format(timeZone, { hour: "2-digit", minute: "2-digit" });
  const day = (timeZone: string) => format(timeZone, { day: "numeric", month: "short" });
  const localZone = zone();

  // Only the Indonesian locale knows WIB, WITA and WIT.
  const name = format(localZone, { hour: "2-digit", timeZoneName: "short" }, "id-ID").split(" ").at(-1) ?? "";
  const local = `${day(localZone)} ${format(localZone, { year: "numeric" })}, ${clock(localZone)}`;
  const utc = `${day(localZone) === day("UTC") ? "" : `${day("UTC")} `}${clock("UTC")}\u00a0UTC`;
  return clock(localZone) === clock("UTC") ? `${local}\u00a0UTC` : `${local}\u00a0${name} (${utc})`;
}

const directions: Record<string, string> = {
  N: "utara",
  NE: "timur laut",
  E: "timur",
  SE: "tenggara",
  S: "selatan",
  SW: "barat daya",
  W: "barat",
  NW: "barat laut",
};

/** Translates the two forms that the monitor and USGS write. A source's own words stay as they are. */
export function translatePlace(text: string): string {
  const translated = text
    .replace(/^near /, "dekat ")
    .replace(
      /^(\d+) ?km [NESW]??(N[EW]|S[EW]|[NESW]) of /,
      (_, km: string, direction: string) => `${km} km ${directions[direction] ?? direction} `,
    );
  return t(text, translated);
}

export function describeEpicentre(quake: Earthquake): string {
  const [longitude = 0, latitude = 0] = quake.geometry.coordinates;
  const north = `${formatNumber(Math.abs(latitude), 3)}°${latitude < 0 ? t("S", " LS") : t("N", " LU")}`;
  const east = `${formatNumber(Math.abs(longitude), 5)}°${longitude < 0 ? t("W", " BB") : t("E", " BT")}`;
  return quake.properties.place ? translatePlace(quake.properties.place) : `${north} ${east}`;
}

export function disclaimer(authority: string | null | undefined): string {
  return t(
    `These are forecasts of chance, not predictions or tsunami warnings. Official information comes from ${authority ?? "your national agency"}.`,
    `Ini prakiraan peluang, bukan prediksi gempa dan bukan peringatan tsunami. Informasi resmi berasal dari ${authority ?? "badan nasional"}.`,
  );
}
