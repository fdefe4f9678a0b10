import type { Model, Replies, StoredModel } from "../data/api";
import { useLoad } from "../data/useLoad";
import { choiceParam, navigate } from "../link";
import { Chart } from "../parts/Chart";
import { Loaded } from "../parts/Loaded";
import { MutedText } from "../parts/MutedText";
import { Panel } from "../parts/Panel";
import { Select } from "../parts/Select";
import { Table } from "../parts/Table";
import { formatModelOrigin, formatNumber, formatTime, t } from "../words";

const symbols = ["alpha", "mu", "A", "c", "p", "D2", "q", "gamma"] as const;

export function Parameters({ region, version }: { region: string; version: number | undefined }) {
  const load = useLoad<Replies["regions/{name}/models"]>(`regions/${region}/models`, version);
  return (
    <>
      <Panel id="parameters" title={t("ETAS parameters", "Parameter ETAS")}>
        <Loaded load={load}>{({ models: [latest] }) => latest && <Estimates {...latest} />}</Loaded>
      </Panel>
      <Panel id="history" title={t("Their history", "Riwayatnya")}>
        <Loaded load={load}>
          {({ models }) => <History models={models.map(({ model }) => model).toReversed()} />}
        </Loaded>
      </Panel>
    </>
  );
}

function Estimates({ storedAt, model }: StoredModel) {
  const meanings: Record<(typeof symbols)[number], string> = {
    alpha: t("growth of productivity with magnitude", "kenaikan produktivitas menurut magnitudo"),
    mu: t("factor on the background", "faktor latar belakang"),
    A: t("aftershocks of the smallest event", "susulan dari gempa terkecil"),
    c: t("Omori delay, days", "jeda Omori, hari"),
    p: t("decay in time", "peluruhan menurut waktu"),
    D2: t("the smallest event's zone, km²", "zona gempa terkecil, km²"),
    q: t("decay with distance", "peluruhan menurut jarak"),
    gamma: t("growth of the zone with magnitude", "kenaikan zona menurut magnitudo"),
  };
  const head = ["Parameter", t("Estimate", "Estimasi"), t("Standard error", "Galat baku")];
  const formatValue = (value: number | null | undefined, digits: number) =>
    typeof value === "number" ? formatNumber(value, digits) : "–";
  return (
    <>
      <MutedText>
        Model {model.version}, {formatModelOrigin(model.origin)}, {formatNumber(model.events)}{" "}
        {t("earthquakes", "gempa")}, b = {formatNumber(model.b, 3)}. {formatTime(storedAt)}.
      </MutedText>
      <Table
        label="ETAS"
        head={[...head, t("Meaning", "Arti")]}
        rows={symbols.map((x) => [
          x,
          formatValue(model.parameters[x], 4),
          formatValue(model.standardErrors[x], 2),
          meanings[x],
        ])}
      />
      {model.terms && (
        <details>
          <summary>
            {t("The operational model's terms, fitted after these", "Suku model operasional, diestimasi sesudahnya")}
          </summary>
          <Table
            label={t("Terms", "Suku")}
            head={head}
            rows={Object.entries(model.terms).map(([name, term]) => [
              name,
              formatValue(term.value, 3),
              formatValue(term.standardError, 2),
            ])}
          />
        </details>
      )}
    </>
  );
}

function History({ models }: { models: Model[] }) {
  const symbol = choiceParam("parameter", symbols);
  if (models.length < 2) {
    return (
      <MutedText>
        {t(
          "There has been only one model so far. Each refit adds one.",
          "Baru ada satu model. Tiap estimasi ulang menambah satu.",
        )}
      </MutedText>
    );
  }
  const shifted = (errors: number) =>
    models.map((x) => (x.parameters[symbol] ?? 0) + errors * (x.standardErrors[symbol] ?? 0));
  return (
    <>
      <Select
        label="Parameter"
        value={symbol}
        options={symbols}
        name={String}
        onPick={(parameter) => navigate({ parameter })}
      />
      <Chart
        x={{ label: t("Model version", "Versi model"), format: (value) => (Number.isInteger(value) ? `${value}` : "") }}
        y={{ label: symbol, format: (value) => formatNumber(value, 4) }}
        at={models.map(({ version }) => version)}
        band={{ label: t("95% interval", "Selang 95%"), low: shifted(-1.96), high: shifted(1.96) }}
        line={{ label: t("Estimate", "Estimasi"), values: shifted(0) }}
      />
    </>
  );
}
