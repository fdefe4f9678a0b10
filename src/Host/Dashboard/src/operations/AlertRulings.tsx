import { useState } from "preact/hooks";
import type { Alert, Replies } from "../data/api";
import { now, useLive } from "../data/live";
import { ActionButton } from "../parts/ActionButton";
import { MutedText } from "../parts/MutedText";
import { Select } from "../parts/Select";
import { formatTime, t } from "../words";
import type { OperatorSession } from "./OperatorSession";
import { useComment } from "./useComment";

interface Props {
  alert: Alert;
  history: Replies["alerts/{id}"] | undefined;
  session: OperatorSession;
}

/** Cancels an alert, or holds it open. The controls are folded away, so that nobody presses them by mistake. */
export function AlertRulings({ alert, history, session }: Props) {
  const { field, post } = useComment(session, t("Reason, which the offices read", "Alasan, dibaca oleh kantor"));
  const [hours, setHours] = useState(24);
  const time = now(useLive());
  const latest = history?.actions.find(({ kind }) => kind === "hold-alert" || kind === "release-alert");
  const heldUntil = latest?.until && Date.parse(latest.until) > time ? latest.until : null;
  const path = `alerts/${encodeURIComponent(alert.alertId)}`;
  return (
    <>
      {heldUntil && (
        <MutedText>
          {`${t("Held open by", "Dipertahankan oleh")} ${latest?.operator ?? ""} ${t("until", "sampai")} ${formatTime(heldUntil)}.`}
        </MutedText>
      )}
      {session.operator && (
        <details>
          <summary>{t("Overrule the forecast", "Kesampingkan prakiraan")}</summary>
          <p class="controls">
            {field}
            <span class="controls">
              <ActionButton action={() => post(`${path}/hold`, { minutes: 60 * hours })}>
                {t("Hold open", "Pertahankan")}
              </ActionButton>
              <Select
                label={t("for", "selama")}
                value={hours}
                options={[6, 24, 72, 168]}
                name={(x) => `${x} ${t("h", "jam")}`}
                onPick={setHours}
              />
            </span>
            {heldUntil && (
              <ActionButton action={() => post(`${path}/release`)}>
                {t("End the hold", "Akhiri penahanan")}
              </ActionButton>
            )}
            <ActionButton action={() => post(`${path}/cancel`, { level: alert.level })}>
              {t("Cancel the alert", "Batalkan peringatan")}
            </ActionButton>
          </p>
        </details>
      )}
    </>
  );
}
