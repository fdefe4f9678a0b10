import { useState } from "preact/hooks";
import type { Alert } from "../data/api";
import { send } from "../data/http";
import { Present } from "../overview/Present";
import { ActionButton } from "../parts/ActionButton";
import { Quiet } from "../parts/Loaded";
import { Select } from "../parts/Select";
import { Fate, useHistory } from "../sequence/Messages";
import { chance, level, place, question, t, time } from "../words";
import type { Desk } from "./desk";

export function AlertActions({ alert, desk }: { alert: Alert; desk: Desk }) {
  const history = useHistory(alert.alertId, desk.acts).data;
  const [comment, setComment] = useState("");
  const [hours, setHours] = useState(1);
  const latest = history?.messages[0];
  const seen = history?.actions.find((action) => action.kind === "acknowledge" && action.level === alert.level);
  const post = async (path: string, body: object) => {
    await send("POST", path, { ...body, comment: comment || null });
    setComment("");
    desk.acted();
  };

  // With the level that the operator saw, so that one that has risen meanwhile is not passed unseen.
  const decide = (action: string) =>
    post(`alerts/${encodeURIComponent(alert.alertId)}/${action}`, { level: alert.level });
  return (
    <article class={`alert ${alert.level}`}>
      <p class="level">{level(alert.level)}</p>
      <h3>{place(alert.place)}</h3>
      <p>
        {chance(alert.probability)} {t("chance of", "peluang")} {question(alert)}.
      </p>
      <Present at={alert} asked={alert} issuedAt={alert.issuedAt} region={alert.modelRegion} />
      {latest && <Fate sent={latest} />}
      <Quiet>
        {seen
          ? `${t("Acknowledged by", "Dikonfirmasi oleh")} ${seen.operator}, ${time(seen.time)}.`
          : t("Not acknowledged.", "Belum dikonfirmasi.")}
      </Quiet>
      {desk.operator && (
        <p class="controls">
          <input
            aria-label={t("Comment", "Catatan")}
            placeholder={t("Comment", "Catatan")}
            maxLength={1000}
            value={comment}
            onInput={(event) => setComment(event.currentTarget.value)}
          />
          {latest?.routings.some(({ outcome }) => outcome === "awaiting-approval") && (
            <ActionButton act={() => decide("approve")}>{t("Approve and send", "Setujui dan kirim")}</ActionButton>
          )}
          <ActionButton act={() => decide("acknowledge")}>{t("Acknowledge", "Konfirmasi")}</ActionButton>
          <span class="controls">
            <ActionButton act={() => post("silences", { alertId: alert.alertId, minutes: 60 * hours })}>
              {t("Silence", "Bisukan")}
            </ActionButton>
            <Select
              label={t("for", "selama")}
              value={hours}
              options={[1, 6, 24]}
              name={(x) => `${x} ${t("h", "jam")}`}
              onPick={setHours}
            />
          </span>
        </p>
      )}
    </article>
  );
}
