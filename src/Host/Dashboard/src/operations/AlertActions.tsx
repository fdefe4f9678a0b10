import { useState } from "preact/hooks";
import type { Alert } from "../data/api";
import { CurrentProbability } from "../overview/CurrentProbability";
import { ActionButton } from "../parts/ActionButton";
import { MutedText } from "../parts/MutedText";
import { Select } from "../parts/Select";
import { DeliveryStatus } from "../sequence/DeliveryStatus";
import { useAlertHistory } from "../sequence/useAlertHistory";
import { describeRule, formatLevel, formatProbability, formatTime, t, translatePlace } from "../words";
import { AlertRulings } from "./AlertRulings";
import type { OperatorSession } from "./OperatorSession";
import { useComment } from "./useComment";

export function AlertActions({ alert, session }: { alert: Alert; session: OperatorSession }) {
  const history = useAlertHistory(alert.alertId, session.actionCount).data;
  const { field, post } = useComment(session, t("Comment", "Catatan"));
  const [hours, setHours] = useState(1);
  const latest = history?.messages[0];
  const acknowledgement = history?.actions.find(
    (action) => action.kind === "acknowledge" && action.level === alert.level,
  );

  // The request names the level that the operator saw, so that a level that has risen since is not approved unseen.
  const decide = (action: string) =>
    post(`alerts/${encodeURIComponent(alert.alertId)}/${action}`, { level: alert.level });
  return (
    <article class={`alert ${alert.level}`}>
      <p class="level">{formatLevel(alert.level)}</p>
      <h3>{translatePlace(alert.place)}</h3>
      <p>
        {formatProbability(alert.probability)} {t("chance of", "peluang")} {describeRule(alert)}.
      </p>
      <CurrentProbability position={alert} issued={alert} issuedAt={alert.issuedAt} region={alert.modelRegion} />
      {latest && <DeliveryStatus sent={latest} />}
      <MutedText>
        {acknowledgement
          ? `${t("Acknowledged by", "Dikonfirmasi oleh")} ${acknowledgement.operator}, ${formatTime(acknowledgement.time)}.`
          : t("Not acknowledged.", "Belum dikonfirmasi.")}
      </MutedText>
      {session.operator && (
        <p class="controls">
          {field}
          {latest?.routings.some(({ outcome }) => outcome === "awaiting-approval") && (
            <ActionButton action={() => decide("approve")}>{t("Approve and send", "Setujui dan kirim")}</ActionButton>
          )}
          <ActionButton action={() => decide("acknowledge")}>{t("Acknowledge", "Konfirmasi")}</ActionButton>
          <span class="controls">
            <ActionButton action={() => post("silences", { alertId: alert.alertId, minutes: 60 * hours })}>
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
      <AlertRulings alert={alert} history={history} session={session} />
    </article>
  );
}
