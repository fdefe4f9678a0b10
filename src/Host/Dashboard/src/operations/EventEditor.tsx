import { useState } from "preact/hooks";
import type { Replies, RuledEvent } from "../data/api";
import { useLoad } from "../data/useLoad";
import { ActionButton } from "../parts/ActionButton";
import { Select } from "../parts/Select";
import { Table } from "../parts/Table";
import { formatMagnitude, formatNumber, t } from "../words";
import { CorrectionForm } from "./CorrectionForm";
import { formatOriginTime } from "./formatOriginTime";
import type { OperatorSession } from "./OperatorSession";
import { OutlineForm } from "./OutlineForm";
import { useComment } from "./useComment";

interface Props {
  id: string;
  ruled: RuledEvent | undefined;
  /** The descriptions of the recent earthquakes, by their ids. */
  names: Map<string, string>;
  session: OperatorSession;
}

/** One earthquake's reports, and the rulings that apply to it in its present state. */
export function EventEditor({ id, ruled, names, session }: Props) {
  const { field, post } = useComment(session, t("Reason for the ruling", "Alasan keputusan"));
  const [duplicateId, setDuplicateId] = useState("");
  const isInCatalog = ruled === undefined || ruled.state === "overruled";
  const isWithdrawn = !isInCatalog && ruled.state !== "held";

  // A held report may belong to an event that stands, and a withdrawal would take all of that event's reports.
  const stored = useLoad<Replies["events/{id}/reports"]>(
    isInCatalog || names.has(id) ? `events/${id}/reports` : null,
    JSON.stringify(ruled ?? null),
    300,
  );
  const reports = stored.data?.reports ?? ruled?.reports ?? [];
  const rule = (verb: string, body?: object) => post(`events/${id}/${verb}`, body);
  const otherIds = [...names.keys()].filter((other) => other !== id);
  return (
    <article class="editor">
      <h3>
        {t("Event", "Kejadian")} {id}
        {names.has(id) && `: ${names.get(id) ?? ""}`}
      </h3>
      <Table
        label={t("Reports", "Laporan")}
        head={[t("Source", "Sumber"), t("Report", "Laporan")]}
        rows={reports.map(({ source, sourceId, magnitude, time, latitude, longitude, depthKm }) => [
          source,
          <span class="controls" key={`${source} ${sourceId}`}>
            {formatMagnitude(magnitude)}; {formatOriginTime(time)}; {latitude}, {longitude}
            {depthKm !== null && `; ${formatNumber(depthKm, 3)} km`}
            {isInCatalog && reports.length > 1 && (
              <ActionButton action={() => rule("split", { source, sourceId })}>
                {t("Split off", "Pisahkan")}
              </ActionButton>
            )}
          </span>,
        ])}
      />
      <p class="controls">
        {field}
        {!isWithdrawn && <ActionButton action={() => rule("withdraw")}>{t("Withdraw", "Tarik")}</ActionButton>}
        {!isInCatalog && (
          <ActionButton action={() => rule("restore")}>
            {isWithdrawn ? t("Restore", "Pulihkan") : t("Accept as reported", "Terima apa adanya")}
          </ActionButton>
        )}
        {ruled?.state === "overruled" && (
          <ActionButton action={() => rule("reset")}>{t("Follow the sources again", "Ikuti sumber lagi")}</ActionButton>
        )}
      </p>
      {!isWithdrawn && <CorrectionForm current={ruled?.correction} correct={(values) => rule("correct", values)} />}
      {isInCatalog && <OutlineForm give={(outline) => rule("outline", { outline })} />}
      {isInCatalog && otherIds.length > 0 && (
        <p class="controls">
          <Select
            label={t("Duplicate", "Duplikat")}
            value={otherIds.includes(duplicateId) ? duplicateId : ""}
            options={["", ...otherIds]}
            name={(other) => names.get(other) ?? t("Choose one", "Pilih satu")}
            onPick={setDuplicateId}
          />
          {otherIds.includes(duplicateId) && (
            <ActionButton action={() => rule("merge", { duplicateId })}>
              {t("Merge it into this one", "Gabungkan ke gempa ini")}
            </ActionButton>
          )}
        </p>
      )}
    </article>
  );
}
