import type { Sequence } from "../data/api";
import { Chart, decades } from "../parts/Chart";
import { MutedText } from "../parts/MutedText";
import { formatNumber, t } from "../words";
import { hourInDays, timeAxis } from "./timeAxis";

export interface SequenceChartProps {
  data: Sequence;
  minMagnitude: number;
}

export function RateChart({ data: { course }, minMagnitude }: SequenceChartProps) {
  // An interval that has only just begun says little, and its rate jumps about.
  const intervals = course.filter(({ fromDays, toDays }) => toDays > 1.1 * fromDays);
  const perDay = (count: (interval: (typeof course)[number]) => number | null) =>
    intervals.map((interval) => {
      const value = count(interval);
      return value === null ? null : value / (interval.toDays - interval.fromDays);
    });
  const at = intervals.map(({ fromDays, toDays }) => (fromDays + toDays) / 2);
  const high = perDay((x) => x.high);
  const observed = perDay((x) => x.observed);
  const top = 1.5 * Math.max(1, ...[...high, ...observed].map((rate) => rate ?? 0));
  return (
    <>
      <Chart
        x={timeAxis(0.7 * (at[0] ?? hourInDays), 1.4 * (at.at(-1) ?? 1))}
        at={at}
        y={{
          label: `M${formatNumber(minMagnitude)}+ ${t("a day", "per hari")}`,
          scale: "asinh",
          range: [0, top],
          ticks: [0, ...decades.filter((x) => x >= 0.1)],
        }}
        band={{ label: t("95% range", "Kisaran 95%"), low: perDay((x) => x.low), high }}
        line={{ label: t("Forecast", "Prakiraan"), values: perDay((x) => x.expected) }}
        observed={{ label: t("Observed", "Teramati"), values: observed }}
      />
      <MutedText>
        {t(
          "Today's model forecasts each stretch from the earthquakes before it. The line runs on into the future.",
          "Model saat ini memprakirakan tiap selang dari gempa sebelumnya. Garisnya berlanjut ke masa depan.",
        )}
      </MutedText>
    </>
  );
}
