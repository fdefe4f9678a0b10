import type { Replies } from "../data/api";
import { send } from "../data/http";
import { useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { ActionButton } from "../parts/ActionButton";
import { Table } from "../parts/Table";
import { formatTime, t } from "../words";
import type { OperatorSession } from "./OperatorSession";

export function Silences({ session }: { session: OperatorSession }) {
  const silences =
    useLoad<Replies["silences"]>("silences", `${useLive().statusCount} ${session.actionCount}`, 300).data?.silences ??
    [];
  const lift = (id: number) => (
    <ActionButton action={() => send("DELETE", `silences/${id}`).then(session.onAction)}>
      {t("Lift", "Cabut")}
    </ActionButton>
  );
  return silences.length === 0 ? null : (
    <Table
      label={t("Silences", "Pembisuan")}
      head={[t("Silenced", "Dibisukan"), t("Until", "Sampai"), t("By", "Oleh")]}
      rows={silences.map((x) => [
        <span class="long">
          {[x.alertId, x.office, x.region].filter(Boolean).join(", ")}
          <small>{x.comment}</small>
        </span>,
        formatTime(x.until),
        <span class="controls">
          {x.operator}
          {session.operator && lift(x.id)}
        </span>,
      ])}
    />
  );
}
