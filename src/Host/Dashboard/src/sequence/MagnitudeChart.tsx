import { Chart } from "../parts/Chart";
import { MutedText } from "../parts/MutedText";
import { t } from "../words";
import type { SequenceChartProps } from "./RateChart";
import { minuteInDays, timeAxis } from "./timeAxis";

export function MagnitudeChart({ data: { sequence, events, forecast }, minMagnitude }: SequenceChartProps) {
  if (events.length === 0) {
    return (
      <MutedText>{t("No aftershock has been reported yet.", "Belum ada gempa susulan yang dilaporkan.")}</MutedText>
    );
  }
  const age = (when: string) => Math.max(minuteInDays, (Date.parse(when) - Date.parse(sequence.time)) / 86_400_000);
  const at = [
    0.7 * age(events[0]?.time ?? sequence.time),
    ...events.map(({ time }) => age(time)),
    1.2 * age(forecast.issuedAt),
  ];
  const sizes = events.map(({ magnitude }) => magnitude);
  return (
    <Chart
      x={timeAxis(at[0] ?? minuteInDays, at.at(-1) ?? 1)}
      at={at}
      y={{
        label: t("Magnitude", "Magnitudo"),
        range: [minMagnitude - 0.2, Math.max(sequence.magnitude, ...sizes) + 0.3],
      }}
      line={{ label: t("Mainshock", "Gempa utama"), values: at.map(() => sequence.magnitude) }}
      observed={{ label: t("Later earthquakes", "Gempa sesudahnya"), values: [null, ...sizes, null] }}
    />
  );
}
