import { useLive } from "../data/live";
import { navigate, param } from "../link";
import { hazardUnavailable } from "../map/layers";
import { Panel } from "../parts/Panel";
import { Select } from "../parts/Select";
import type { PageProps } from "../shell/PageProps";
import { formatRegionName, t } from "../words";
import { Envelope } from "./Envelope";
import { HazardCurve } from "./HazardCurve";
import { Parameters } from "./Parameters";
import { Residuals } from "./Residuals";
import { Score } from "./Score";

export function ModelsPage({ setup: { regions } }: PageProps) {
  const region = regions.find(({ name }) => name === param("region")) ?? regions[0];
  const { status } = useLive();
  const model = status?.models.find((x) => x.region === region.name);
  const hasCatalogue = !!model?.observedDays;
  return (
    <>
      <div class="toolbar">
        <Select
          label={t("Region", "Wilayah")}
          value={region.name}
          options={regions.map(({ name }) => name)}
          name={formatRegionName}
          onPick={(name) => navigate({ view: "models", region: name })}
        />
      </div>
      <div class="panels" key={region.name}>
        <Parameters region={region.name} version={model?.version} />
        <Panel id="residuals" title={t("Residuals", "Residu")}>
          <Residuals region={region.name} version={hasCatalogue ? model.version : null} />
        </Panel>
        <Panel id="envelope" title={t("K-function of the cluster model", "Fungsi K model klaster")}>
          <Envelope region={region.name} />
        </Panel>
        <Panel id="score" title={t("Running score", "Skor berjalan")}>
          <Score region={region.name} />
        </Panel>
        <Panel id="hazard" title={t("Hazard curve", "Kurva bahaya")}>
          <HazardCurve region={region} unavailableReason={hazardUnavailable(model)?.unavailableReason} />
        </Panel>
      </div>
    </>
  );
}
