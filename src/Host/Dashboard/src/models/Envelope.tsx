import type { Replies } from "../data/api";
import { useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { Chart } from "../parts/Chart";
import { Loaded } from "../parts/Loaded";
import { t } from "../words";
import { seriesLabels } from "./seriesLabels";
import { Unavailable } from "./Unavailable";

export function Envelope({ region }: { region: string }) {
  const cluster = useLive().status?.clusterModels.find((x) => x.region === region);
  const load = useLoad<Replies["regions/{name}/cluster/envelope"]>(
    cluster?.version ? `regions/${region}/cluster/envelope` : null,
    cluster?.version,
  );
  return !cluster?.version ? (
    <Unavailable reason={cluster?.note ?? ""} />
  ) : (
    <Loaded load={load}>
      {({ envelope }) => {
        const series = (name: keyof (typeof envelope)[number]) => envelope.map((point) => point[name] / 1000);
        return (
          <Chart
            x={{ label: t("Distance, km", "Jarak, km") }}
            y={{ label: t("K, thousand km²", "K, ribu km²") }}
            at={envelope.map((x) => x.distanceKm)}
            band={{ label: t("39 simulations", "39 simulasi"), low: series("low"), high: series("high") }}
            line={{ label: "Model", values: series("model") }}
            observed={{ label: seriesLabels().observed, values: series("observed"), joined: true }}
          />
        );
      }}
    </Loaded>
  );
}
