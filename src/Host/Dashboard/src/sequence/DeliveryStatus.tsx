import type { AlertMessageHistory } from "../data/api";
import { t } from "../words";

export function describeDeliveryState(state: string | null | undefined): string | undefined {
  const states: Record<string, string> = {
    delivered: t("delivered", "terkirim"),
    waiting: t("waiting", "menunggu"),
    superseded: t("overtaken by a later one", "digantikan pesan baru"),
    refused: t("refused, not delivered", "ditolak, tidak terkirim"),
    dropped: t("dropped by an operator", "dibuang oleh operator"),
  };
  return states[state ?? ""];
}

/** What became of a message, for each recipient. */
export function DeliveryStatus({ sent: { routings, deliveries } }: { sent: AlertMessageHistory }) {
  const outcomes: Record<(typeof routings)[number]["outcome"], string> = {
    sent: t("no channel to send it by", "tanpa saluran kirim"),
    "awaiting-approval": t("waits for approval", "menunggu persetujuan"),
    silenced: t("silenced", "dibisukan"),
    "below-level": t("below its level", "di bawah tingkatnya"),
    "awaiting-layer": t("waits for the regencies layer", "menunggu lapisan kabupaten"),
    "nothing-to-end": t("not needed", "tidak perlu"),
  };
  const isMissing = (state?: string | null) => state === "waiting" || state === "refused";
  const unsent = routings.filter(({ recipient }) => deliveries.every((delivery) => delivery.recipient !== recipient));
  return (
    <ul class="fates">
      {deliveries.map(({ destination, state, error }) => (
        <li class={isMissing(state) ? "bad" : ""}>
          {destination}: {describeDeliveryState(state)}
          {isMissing(state) && error && ` (${error})`}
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
