import type { Replies } from "../data/api";
import { useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { Loaded } from "../parts/Loaded";
import { Table } from "../parts/Table";
import { formatTime, t } from "../words";
import type { OperatorSession } from "./OperatorSession";

type Action = Replies["actions"]["actions"][number];

function describeTarget({ alertId, office, region, earthquake, correction, messageId, destination }: Action) {
  if (earthquake) {
    const values = Object.entries(correction ?? {}).filter(([, value]) => value !== null);
    return [earthquake, ...values.map(([name, value]) => `${name} = ${String(value)}`)].join(", ");
  }
  return messageId ? `${messageId} (${destination ?? ""})` : (alertId ?? office ?? region);
}

export function Actions({ session }: { session: OperatorSession }) {
  const kinds: Record<Action["kind"], string> = {
    acknowledge: t("acknowledged", "mengonfirmasi"),
    approve: t("approved", "menyetujui"),
    silence: t("silenced", "membisukan"),
    "lift-silence": t("lifted the silence on", "mencabut pembisuan"),
    test: t("sent a test to", "mengirim uji ke"),
    "withdraw-event": t("withdrew", "menarik"),
    "restore-event": t("restored", "memulihkan"),
    "correct-event": t("corrected", "meralat"),
    "outline-rupture": t("outlined the rupture of", "menggambar bidang patahan"),
    "merge-events": t("merged a duplicate into", "menggabungkan duplikat ke"),
    "split-event": t("split", "memisahkan"),
    "reset-event": t("took back the rulings on", "mencabut keputusan atas"),
    "cancel-alert": t("cancelled", "membatalkan"),
    "hold-alert": t("held open", "mempertahankan"),
    "release-alert": t("ended the hold on", "mengakhiri penahanan"),
    "retry-delivery": t("retried", "mengirim ulang"),
    "drop-delivery": t("dropped", "membuang"),
  };
  return (
    <Loaded
      load={useLoad<Replies["actions"]>(
        "actions?limit=10",
        `${useLive().statusCount} ${session.actionCount}`,
        300,
        true,
      )}
    >
      {({ actions }) => (
        <Table
          label={t("The latest actions", "Tindakan terakhir")}
          head={[t("Time", "Waktu"), t("Action", "Tindakan")]}
          empty={t("Nothing yet.", "Belum ada.")}
          rows={actions.map((x) => [
            formatTime(x.time),
            <span class="long">
              {x.operator} {kinds[x.kind]} {describeTarget(x)}
              <small>{x.comment}</small>
            </span>,
          ])}
        />
      )}
    </Loaded>
  );
}
