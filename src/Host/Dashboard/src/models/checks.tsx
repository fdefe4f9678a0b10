import { useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { needsCatalogue } from "../map/layers";
import { Chart } from "../parts/Chart";
import { Loaded, Quiet } from "../parts/Loaded";
import { number, t } from "../words";

const labels = () => ({ observed: t("Observed", "Teramati"), range: t("95% range", "Kisaran 95%") });

export function Lacking({ why }: { why: string }) {
  return (
    <Quiet>
      {t("Not available", "Tidak tersedia")}: {why}.
    </Quiet>
  );
}

/** `version` is null where there is no catalogue to check the model on. */
export function Residuals({ region, version }: { region: string; version: number | null }) {
  const load = useLoad<{ counts: { time: string; observed: number; expected: number }[] }>(
    version === null ? null : `regions/${region}/residuals`,
    version,
  );
  return version === null ? (
    <Lacking why={needsCatalogue()} />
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
              band={{ label: labels().range, low: counts.map(() => -bound), high: counts.map(() => bound) }}
              line={{ label: "Model", values: counts.map(() => 0) }}
              observed={{ label: labels().observed, values: counts.map((x) => x.observed - x.expected), joined: true }}
            />
            <Quiet>
              {t(
                "A rise is a time with more earthquakes than the model explains. The background is at its present level throughout.",
                "Kenaikan berarti gempa lebih banyak daripada yang dijelaskan model. Latar belakang memakai tingkat saat ini.",
              )}
            </Quiet>
          </>
        );
      }}
    </Loaded>
  );
}

interface EnvelopePoint {
  distanceKm: number;
  observed: number;
  model: number;
  low: number;
  high: number;
}

export function Envelope({ region }: { region: string }) {
  const cluster = useLive().status?.clusterModels.find((x) => x.region === region);
  const load = useLoad<{ envelope: EnvelopePoint[] }>(
    cluster?.version ? `regions/${region}/cluster/envelope` : null,
    cluster?.version,
  );
  return !cluster?.version ? (
    <Lacking why={cluster?.note ?? ""} />
  ) : (
    <Loaded load={load}>
      {({ envelope }) => {
        const series = (name: keyof EnvelopePoint) => envelope.map((point) => point[name] / 1000);
        return (
          <Chart
            x={{ label: t("Distance, km", "Jarak, km") }}
            y={{ label: t("K, thousand km²", "K, ribu km²") }}
            at={envelope.map((x) => x.distanceKm)}
            band={{ label: t("39 simulations", "39 simulasi"), low: series("low"), high: series("high") }}
            line={{ label: "Model", values: series("model") }}
            observed={{ label: labels().observed, values: series("observed"), joined: true }}
          />
        );
      }}
    </Loaded>
  );
}

interface Issued {
  from: string;
  expected: number;
  low: number;
  high: number;
  observed: number;
  complete: boolean;
}

export function Score({ region }: { region: string }) {
  const load = useLoad<{
    scored: number;
    expected: number;
    observed: number;
    withinRange: number;
    forecasts: Issued[];
  }>(`regions/${region}/score?days=90`, useLive().outlook?.time.slice(0, 13));
  return (
    <Loaded load={load}>
      {({ scored, expected, observed, withinRange, forecasts }) =>
        scored === 0 ? (
          <Quiet>
            {t(
              "No day has been scored yet. A live monitor puts each day's forecast on record, and scores it once the day is over.",
              "Belum ada hari yang dinilai. Monitor mencatat prakiraan tiap hari, lalu menilainya setelah hari itu berakhir.",
            )}
          </Quiet>
        ) : (
          <>
            <p>
              {t(
                `Over ${scored} days, ${number(expected, 3)} earthquakes were expected and ${number(observed)} came. ${withinRange} days were in range.`,
                `Selama ${scored} hari, diperkirakan ${number(expected, 3)} gempa dan terjadi ${number(observed)}. ${withinRange} hari dalam kisaran.`,
              )}
            </p>
            <Chart
              x={{ label: t("Day, UTC", "Hari, UTC"), scale: "time" }}
              y={{ label: t("Earthquakes a day", "Gempa per hari") }}
              at={forecasts.map(({ from }) => Date.parse(from) / 1000)}
              band={{ label: labels().range, low: forecasts.map((x) => x.low), high: forecasts.map((x) => x.high) }}
              line={{ label: t("Forecast", "Prakiraan"), values: forecasts.map((x) => x.expected) }}
              observed={{ label: labels().observed, values: forecasts.map((x) => (x.complete ? x.observed : null)) }}
            />
          </>
        )
      }
    </Loaded>
  );
}
