import { useState } from "preact/hooks";
import { Loaded, Quiet } from "../parts/Loaded";
import { Panel } from "../parts/Panel";
import type { PageProps } from "../shell/page";
import { t } from "../words";
import { AlertActions } from "./AlertActions";
import type { Desk } from "./desk";
import { Health } from "./Health";
import { Actions, Offices, Rejected, Silences } from "./lists";
import { SignIn } from "./SignIn";

export function OperationsPage({ alerts }: PageProps) {
  const [operator, setOperator] = useState<string | null>(null);
  const [acts, setActs] = useState(0);
  const desk: Desk = { operator, acts, acted: () => setActs((count) => count + 1) };
  return (
    <>
      <SignIn operator={operator} onChange={setOperator} />
      <div class="panels">
        <Panel id="handling" title={t("Open alerts", "Peringatan aktif")}>
          <Loaded load={alerts}>
            {({ alerts: open }) =>
              open.length === 0 ? (
                <Quiet>{t("None at present.", "Tidak ada saat ini.")}</Quiet>
              ) : (
                open.map((alert) => <AlertActions key={alert.alertId} alert={alert} desk={desk} />)
              )
            }
          </Loaded>
          <Silences desk={desk} />
        </Panel>
        <Health />
        <Panel id="offices" title={t("Offices", "Kantor")}>
          <Offices desk={desk} />
        </Panel>
        <Panel id="rejected" title={t("Rejected messages", "Pesan yang ditolak")}>
          <Rejected />
        </Panel>
        {operator && (
          <Panel id="actions" title={t("What operators did", "Tindakan operator")}>
            <Actions desk={desk} />
          </Panel>
        )}
      </div>
    </>
  );
}
