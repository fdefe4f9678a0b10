import type { Replies } from "../data/api";
import { useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { Loaded } from "../parts/Loaded";
import { Table } from "../parts/Table";
import { formatTime, t } from "../words";
import type { OperatorSession } from "./OperatorSession";

export function Actions({ session }: { session: OperatorSession }) {
  const kinds: Record<Replies["actions"]["actions"][number]["kind"], string> = {
    acknowledge: t("acknowledged", "mengonfirmasi"),
    approve: t("approved", "menyetujui"),
    silence: t("silenced", "membisukan"),
    "lift-silence": t("lifted the silence on", "mencabut pembisuan"),
    test: t("sent a test to", "mengirim uji ke"),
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
              {x.operator} {kinds[x.kind]} {x.alertId ?? x.office}
              <small>{x.comment}</small>
            </span>,
          ])}
        />
      )}
    </Loaded>
  );
}
