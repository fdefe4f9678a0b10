import { Loaded } from "../parts/Loaded";
import { Table } from "../parts/Table";
import { formatLevel, formatProbability, formatTime, t } from "../words";
import { DeliveryStatus } from "./DeliveryStatus";
import { useAlertHistory } from "./useAlertHistory";

export function Messages({ alertId }: { alertId: string }) {
  const kinds = {
    raised: t("Raised", "Diterbitkan"),
    updated: t("Updated", "Diperbarui"),
    cleared: t("Cleared", "Berakhir"),
    cancelled: t("Cancelled", "Dibatalkan"),
  };
  return (
    <Loaded load={useAlertHistory(alertId)}>
      {({ messages }) => (
        <Table
          label={alertId}
          head={[t("Time", "Waktu"), t("Message", "Pesan"), t("Delivery", "Pengiriman")]}
          rows={messages.map((sent) => [
            formatTime(sent.message.issuedAt),
            <details key={sent.message.id}>
              <summary>
                {kinds[sent.message.kind]}: {formatLevel(sent.message.level)},{" "}
                {formatProbability(sent.message.probability)}
              </summary>
              <p class="wording">
                <strong>{sent.text.headline}</strong>
                {`\n${sent.text.body ?? ""}`}
              </p>
            </details>,
            <DeliveryStatus sent={sent} />,
          ])}
        />
      )}
    </Loaded>
  );
}
