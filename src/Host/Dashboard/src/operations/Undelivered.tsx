import type { Replies } from "../data/api";
import { useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { ActionButton } from "../parts/ActionButton";
import { Loaded } from "../parts/Loaded";
import { Table } from "../parts/Table";
import { describeDeliveryState } from "../sequence/DeliveryStatus";
import { formatTime, t } from "../words";
import type { OperatorSession } from "./OperatorSession";
import { useComment } from "./useComment";

/** The messages that wait for a destination or were refused by it, which an operator can retry or drop. */
export function Undelivered({ session }: { session: OperatorSession }) {
  const load = useLoad<Replies["undelivered"]>(
    "undelivered?limit=20",
    `${useLive().statusCount} ${session.actionCount}`,
  );
  const { field, post } = useComment(session, t("Reason to retry or drop", "Alasan mengulang atau membuang"));
  const buttons = (messageId: string, destination: string) => {
    const rule = (verb: string) => post(`messages/${encodeURIComponent(messageId)}/${verb}`, { destination });
    return (
      <span class="controls">
        <ActionButton action={() => rule("retry")}>{t("Retry now", "Ulangi sekarang")}</ActionButton>
        <ActionButton action={() => rule("drop")}>{t("Drop", "Buang")}</ActionButton>
      </span>
    );
  };
  return (
    <Loaded load={load}>
      {({ undelivered }) => (
        <>
          {session.operator && undelivered.length > 0 && <p class="controls">{field}</p>}
          <Table
            label={t("The oldest twenty", "Dua puluh terlama")}
            head={[t("Message", "Pesan"), t("Delivery", "Pengiriman")]}
            empty={t("None.", "Tidak ada.")}
            rows={undelivered.map(({ messageId, issuedAt, delivery }) => [
              <span class="long">
                {formatTime(issuedAt)}
                <small>{messageId}</small>
              </span>,
              <span class="long" key={`${messageId} ${delivery.destination}`}>
                {delivery.destination}: {describeDeliveryState(delivery.state)}
                <small>{delivery.error}</small>
                {session.operator && buttons(messageId, delivery.destination)}
              </span>,
            ])}
          />
        </>
      )}
    </Loaded>
  );
}
