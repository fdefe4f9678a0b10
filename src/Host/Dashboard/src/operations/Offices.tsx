import type { Replies } from "../data/api";
import { send } from "../data/http";
import { useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { ActionButton } from "../parts/ActionButton";
import { Loaded } from "../parts/Loaded";
import { Table } from "../parts/Table";
import { formatLevel, t } from "../words";
import type { OperatorSession } from "./OperatorSession";

export function Offices({ session }: { session: OperatorSession }) {
  const test = (name: string) => (
    <ActionButton action={() => send("POST", `offices/${encodeURIComponent(name)}/test`).then(session.onAction)}>
      {t("Send a test", "Kirim uji")}
    </ActionButton>
  );
  return (
    <Loaded load={useLoad<Replies["offices"]>("offices", useLive().statusCount)}>
      {({ offices }) => (
        <Table
          label={t("Each office", "Tiap kantor")}
          head={[t("Office", "Kantor"), t("From level", "Mulai tingkat"), t("Channels", "Saluran")]}
          empty={t("The settings name no office.", "Belum ada kantor dalam pengaturan.")}
          rows={offices.map(({ name, leastLevel, destinations }) => [
            name,
            formatLevel(leastLevel),
            <span class="controls">
              {destinations.join(", ")}
              {session.operator && destinations.length > 0 && test(name)}
            </span>,
          ])}
        />
      )}
    </Loaded>
  );
}
