import type { Replies } from "../data/api";
import { useLoad } from "../data/useLoad";
import { needsCatalogue } from "../map/layers";
import { Chart } from "../parts/Chart";
import { Loaded } from "../parts/Loaded";
import { MutedText } from "../parts/MutedText";
import { t } from "../words";
import { seriesLabels } from "./seriesLabels";
import { Unavailable } from "./Unavailable";

/** `version` is null where there is no catalogue to check the model on. */
export function Residuals({ region, version }: { region: string; version: number | null }) {
  const load = useLoad<Replies["regions/{name}/residuals"]>(
    version === null ? null : `regions/${region}/residuals`,
    version,
  );
  return version === null ? (
    <Unavailable reason={needsCatalogue()} />
  ) : (
    <Loaded load={load}>
      {({ counts }) => {
        // 95 percent of the paths stay within this: Kolmogorov's bound, since the model was fitted to the same total.
        const bound = 1.36 * Math.sqrt(counts.at(-1)?.expected ?? 0);
        return (
          <>
            <Chart
              x={{
                label: t(
                  "Earthquakes expected so far (transformed time)",
                  "Jumlah gempa yang diharapkan (waktu tertransformasi)",
                ),
              }}
              y={{ label: t("Observed minus expected", "Teramati dikurangi harapan") }}
              at={counts.map(({ expected }) => expected)}
              band={{ label: seriesLabels().range, low: counts.map(() => -bound), high: counts.map(() => bound) }}
              line={{ label: "Model", values: counts.map(() => 0) }}
              observed={{
                label: seriesLabels().observed,
                values: counts.map((x) => x.observed - x.expected),
                joined: true,
              }}
            />
            <MutedText>
              {t(
                "A rise is a time with more earthquakes than the model explains. The background is at its present level throughout.",
                "Kenaikan berarti gempa lebih banyak daripada yang dijelaskan model. Latar belakang memakai tingkat saat ini.",
              )}
            </MutedText>
          </>
        );
      }}
    </Loaded>
  );
}
