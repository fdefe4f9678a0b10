import type { Sequence } from "../data/api";
import { Chart, decades, type Axis } from "../parts/Chart";
import { Quiet } from "../parts/Loaded";
import { number, t } from "../words";

interface Props {
  data: Sequence;
  least: number;
}

const [minute, hour] = [1 / 1440, 1 / 24];

/** Logarithmic, since most aftershocks come early. */
function timeAxis(fromDays: number, toDays: number): Axis {
  const format = (days: number) =>
    days < hour
      ? `${Math.round(days / minute)} ${t("min", "mnt")}`
      : days < 1
        ? `${Math.round(days / hour)} ${t("h", "jam")}`
        : `${days} ${t("d", "hari")}`;
  return {
    label: t("Time since the mainshock", "Waktu sejak gempa utama"),
    scale: "log",
    range: [fromDays, toDays],
    format,
    ticks: [minute, 10 * minute, hour, 6 * hour, 1, 7, 30, 120, 365],
  };
}

export function Rates({ data: { course }, least }: Props) {
  // A stretch that has only just begun says little, and its rate jumps about.
  const stretches = course.filter(({ fromDays, toDays }) => toDays > 1.1 * fromDays);
  const perDay = (count: (stretch: (typeof course)[number]) => number | null) =>
    stretches.map((stretch) => {
      const value = count(stretch);
      return value === null ? null : value / (stretch.toDays - stretch.fromDays);
    });
  const at = stretches.map(({ fromDays, toDays }) => (fromDays + toDays) / 2);
  const [high, observed] = [perDay((x) => x.high), perDay((x) => x.observed)];
  const top = 1.5 * Math.max(1, ...[...high, ...observed].map((rate) => rate ?? 0));
  return (
    <>
      <Chart
        x={timeAxis(0.7 * (at[0] ?? hour), 1.4 * (at.at(-1) ?? 1))}
        at={at}
        y={{
          label: `M${number(least)}+ ${t("a day", "per hari")}`,
          scale: "asinh",
          range: [0, top],
          ticks: [0, ...decades.filter((x) => x >= 0.1)],
        }}
        band={{ label: t("95% range", "Kisaran 95%"), low: perDay((x) => x.low), high }}
        line={{ label: t("Forecast", "Prakiraan"), values: perDay((x) => x.expected) }}
        observed={{ label: t("Observed", "Teramati"), values: observed }}
      />
      <Quiet>
        {t(
          "Today's model forecasts each stretch from the earthquakes before it. The line runs on into the future.",
          "Model saat ini memprakirakan tiap selang dari gempa sebelumnya. Garisnya berlanjut ke masa depan.",
        )}
      </Quiet>
    </>
  );
}

export function Magnitudes({ data: { sequence, events, forecast }, least }: Props) {
  if (events.length === 0) {
    return <Quiet>{t("No aftershock has been reported yet.", "Belum ada gempa susulan yang dilaporkan.")}</Quiet>;
  }
  const age = (when: string) => Math.max(minute, (Date.parse(when) - Date.parse(sequence.time)) / 86_400_000);
  const at = [
    0.7 * age(events[0]?.time ?? sequence.time),
    ...events.map(({ time }) => age(time)),
    1.2 * age(forecast.issuedAt),
  ];
  const sizes = events.map(({ magnitude }) => magnitude);
  return (
    <Chart
      x={timeAxis(at[0] ?? minute, at.at(-1) ?? 1)}
      at={at}
      y={{ label: t("Magnitude", "Magnitudo"), range: [least - 0.2, Math.max(sequence.magnitude, ...sizes) + 0.3] }}
      line={{ label: t("Mainshock", "Gempa utama"), values: at.map(() => sequence.magnitude) }}
      observed={{ label: t("Later earthquakes", "Gempa sesudahnya"), values: [null, ...sizes, null] }}
    />
  );
}
