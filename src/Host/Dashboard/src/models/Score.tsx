import type { Replies } from "../data/api";
import { useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { Chart } from "../parts/Chart";
import { Loaded } from "../parts/Loaded";
import { MutedText } from "../parts/MutedText";
import { formatNumber, t } from "../words";
import { seriesLabels } from "./seriesLabels";

export function Score({ region }: { region: string }) {
  const load = useLoad<Replies["regions/{name}/score"]>(
    `regions/${region}/score?days=90`,
    useLive().forecast?.time.slice(0, 13),
  );
  return (
    <Loaded load={load}>
      {({ scored, expected, observed, withinRange, forecasts }) =>
        scored === 0 ? (
          <MutedText>
            {t(
              "No day has been scored yet. A live monitor puts each day's forecast on record, and scores it once the day is over.",
              "Belum ada hari yang dinilai. Monitor mencatat prakiraan tiap hari, lalu menilainya setelah hari itu berakhir.",
            )}
          </MutedText>
        ) : (
          <>
            <p>
              {t(
                `Over ${scored} days, ${formatNumber(expected, 3)} earthquakes were expected and ${formatNumber(observed)} came. ${withinRange} days were in range.`,
                `Selama ${scored} hari, diperkirakan ${formatNumber(expected, 3)} gempa dan terjadi ${formatNumber(observed)}. ${withinRange} hari dalam kisaran.`,
              )}
            </p>
            <Chart
              x={{ label: t("Day, UTC", "Hari, UTC"), scale: "time" }}
              y={{ label: t("Earthquakes a day", "Gempa per hari") }}
              at={forecasts.map(({ from }) => Date.parse(from) / 1000)}
              band={{
                label: seriesLabels().range,
                low: forecasts.map((x) => x.low),
                high: forecasts.map((x) => x.high),
              }}
              line={{ label: t("Forecast", "Prakiraan"), values: forecasts.map((x) => x.expected) }}
              observed={{
                label: seriesLabels().observed,
                values: forecasts.map((x) => (x.complete ? x.observed : null)),
              }}
            />
          </>
        )
      }
    </Loaded>
  );
}
