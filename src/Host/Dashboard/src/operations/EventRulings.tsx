import { useState } from "preact/hooks";
import type { Earthquake, Replies, RuledEvent } from "../data/api";
import { useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { MutedText } from "../parts/MutedText";
import { Select } from "../parts/Select";
import { Table } from "../parts/Table";
import { describeEpicentre, formatMagnitude, t } from "../words";
import { EventEditor } from "./EventEditor";
import { formatOriginTime } from "./formatOriginTime";
import type { OperatorSession } from "./OperatorSession";

function describeEvent(quake: Earthquake): string {
  return `${formatMagnitude(quake.properties.magnitude)}, ${formatOriginTime(quake.properties.time)}, ${describeEpicentre(quake)}`;
}

/** Lists the earthquakes that are withdrawn, held or overruled, and lets an operator choose any recent one to rule on. */
export function EventRulings({ session }: { session: OperatorSession }) {
  const [minMagnitude, setMinMagnitude] = useState(5);
  const [chosenId, setChosenId] = useState("");
  const refreshKey = `${useLive().statusCount} ${session.actionCount}`;
  const ruled = useLoad<Replies["ruled-events"]>("ruled-events", refreshKey, 300).data?.events ?? [];
  const query = `events?limit=100${minMagnitude > 0 ? `&minMagnitude=${minMagnitude}` : ""}`;
  const recent = useLoad<Replies["events"]>(session.operator ? query : null, refreshKey, 300).data?.features ?? [];
  const names = new Map(recent.map((quake) => [quake.id, describeEvent(quake)]));
  const states: Record<RuledEvent["state"], string> = {
    overruled: t("overruled by an operator", "dikesampingkan oleh operator"),
    held: t("waits for a second source", "menunggu sumber kedua"),
    "withdrawn-by-operator": t("withdrawn by an operator", "ditarik oleh operator"),
    "withdrawn-by-source": t("withdrawn by its source", "ditarik oleh sumbernya"),
  };
  const chosenRuled = ruled.find(({ id }) => id === chosenId);
  const shown = ruled.filter(
    ({ state, reports }) => state !== "withdrawn-by-source" || (reports[0]?.magnitude ?? 0) >= minMagnitude,
  );
  return (
    <>
      <p class="controls">
        <Select
          label={t("From magnitude", "Mulai magnitudo")}
          value={minMagnitude}
          options={[0, 4, 5, 6, 7]}
          name={(x) => (x > 0 ? formatMagnitude(x) : t("any", "semua"))}
          onPick={setMinMagnitude}
        />
        {session.operator && (
          <Select
            label={t("Earthquake", "Gempa")}
            value={names.has(chosenId) ? chosenId : ""}
            options={["", ...names.keys()]}
            name={(id) => names.get(id) ?? t("Choose one", "Pilih satu")}
            onPick={setChosenId}
          />
        )}
      </p>
      {session.operator && (names.has(chosenId) || chosenRuled) && (
        <EventEditor key={chosenId} id={chosenId} ruled={chosenRuled} names={names} session={session} />
      )}
      <Table
        label={t("Withdrawn, held or overruled", "Ditarik, ditahan atau dikesampingkan")}
        head={[t("As reported", "Seperti dilaporkan"), t("State", "Keadaan")]}
        empty={t("None is withdrawn, held or overruled.", "Tidak ada yang ditarik, ditahan atau dikesampingkan.")}
        rows={shown.map(({ id, state, reports: [report] }) => [
          <span class="long">
            {report && `${formatMagnitude(report.magnitude)}, ${formatOriginTime(report.time)}`}
            <small>
              {[`${t("Event", "Kejadian")} ${id}`, report?.source, report?.place].filter(Boolean).join(", ")}
            </small>
          </span>,
          <span class="controls">
            <span class={state === "held" ? "bad" : ""}>{states[state]}</span>
            {session.operator && (
              <button type="button" onClick={() => setChosenId(id)}>
                {t("Open", "Buka")}
              </button>
            )}
          </span>,
        ])}
      />
      {!session.operator && (
        <MutedText>{t("Sign in to overrule a source.", "Masuk untuk mengesampingkan sumber.")}</MutedText>
      )}
    </>
  );
}
