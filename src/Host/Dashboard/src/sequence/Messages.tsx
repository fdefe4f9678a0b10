import type { AlertHistory, Routing, SentMessage } from "../data/api";
import { useLive } from "../data/live";
import { useLoad, type Load } from "../data/useLoad";
import { Loaded } from "../parts/Loaded";
import { Table } from "../parts/Table";
import { language } from "../shell/preferences";
import { chance, level, t, time } from "../words";

/** Deliveries and operators' actions are not on the stream, so it is asked again with each status. */
export function useHistory(alertId: string, basis = 0): Load<AlertHistory> {
  const { beats, messages } = useLive();
  return useLoad(`alerts/${encodeURIComponent(alertId)}?language=${language()}`, `${messages} ${beats} ${basis}`, 300);
}

export function Messages({ alertId }: { alertId: string }) {
  const kinds = {
    raised: t("Raised", "Diterbitkan"),
    updated: t("Updated", "Diperbarui"),
    cleared: t("Cleared", "Berakhir"),
    cancelled: t("Cancelled", "Dibatalkan"),
  };
  return (
    <Loaded load={useHistory(alertId)}>
      {({ messages }) => (
        <Table
          label={alertId}
          head={[t("Time", "Waktu"), t("Message", "Pesan"), t("Delivery", "Pengiriman")]}
          rows={messages.map((sent) => [
            time(sent.message.issuedAt),
            <details key={sent.message.id}>
              <summary>
                {kinds[sent.message.kind]}: {level(sent.message.level)}, {chance(sent.message.probability)}
              </summary>
              <p class="wording">
                <strong>{sent.text.headline}</strong>
                {`\n${sent.text.body}`}
              </p>
            </details>,
            <Fate sent={sent} />,
          ])}
        />
      )}
    </Loaded>
  );
}

/** What became of a message, for each recipient. */
export function Fate({ sent: { routings, deliveries } }: { sent: SentMessage }) {
  const outcomes: Record<Routing["outcome"], string> = {
    sent: t("no channel to send it by", "tanpa saluran kirim"),
    "awaiting-approval": t("waits for approval", "menunggu persetujuan"),
    silenced: t("silenced", "dibisukan"),
    "below-level": t("below its level", "di bawah tingkatnya"),
    "awaiting-layer": t("waits for the regencies layer", "menunggu lapisan kabupaten"),
    "nothing-to-end": t("not needed", "tidak perlu"),
  };
  const states = {
    delivered: t("delivered", "terkirim"),
    waiting: t("waiting", "menunggu"),
    superseded: t("overtaken by a later one", "digantikan pesan baru"),
  };
  const unsent = routings.filter(({ recipient }) => deliveries.every((delivery) => delivery.recipient !== recipient));
  return (
    <ul class="fates">
      {deliveries.map(({ destination, state, error }) => (
        <li class={state === "waiting" ? "bad" : ""}>
          {destination}: {states[state]}
          {state === "waiting" && error && ` (${error})`}
        </li>
      ))}
      {unsent.map(({ recipient, outcome, reason }) => (
        <li class={outcome === "awaiting-approval" ? "bad" : ""} title={reason}>
          {recipient === "public" ? t("public feeds", "umpan publik") : recipient}: {outcomes[outcome]}
        </li>
      ))}
    </ul>
  );
}
