import { useState } from "preact/hooks";
import { Loaded } from "../parts/Loaded";
import { MutedText } from "../parts/MutedText";
import { Panel } from "../parts/Panel";
import type { PageProps } from "../shell/PageProps";
import { t } from "../words";
import { Actions } from "./Actions";
import { AlertActions } from "./AlertActions";
import { EventRulings } from "./EventRulings";
import { Health } from "./Health";
import { Offices } from "./Offices";
import type { OperatorSession } from "./OperatorSession";
import { Rejected } from "./Rejected";
import { SignIn } from "./SignIn";
import { Silences } from "./Silences";
import { Undelivered } from "./Undelivered";

export function OperationsPage({ alerts }: PageProps) {
  const [operator, setOperator] = useState<string | null>(null);
  const [actionCount, setActionCount] = useState(0);
  const session: OperatorSession = {
    operator,
    actionCount,
    onAction: () => setActionCount((count) => count + 1),
  };
  return (
    <>
      <SignIn operator={operator} onChange={setOperator} />
      <div class="panels">
        <Panel id="handling" title={t("Open alerts", "Peringatan aktif")}>
          <Loaded load={alerts}>
            {({ alerts: open }) =>
              open.length === 0 ? (
                <MutedText>{t("None at present.", "Tidak ada saat ini.")}</MutedText>
              ) : (
                open.map((alert) => <AlertActions key={alert.alertId} alert={alert} session={session} />)
              )
            }
          </Loaded>
          <Silences session={session} />
        </Panel>
        <Health />
        <Panel id="earthquakes" title={t("Earthquakes", "Gempa")}>
          <EventRulings session={session} />
        </Panel>
        <Panel id="undelivered" title={t("Messages not delivered", "Pesan yang belum terkirim")}>
          <Undelivered session={session} />
        </Panel>
        <Panel id="offices" title={t("Offices", "Kantor")}>
          <Offices session={session} />
        </Panel>
        <Panel id="rejected" title={t("Rejected messages", "Pesan yang ditolak")}>
          <Rejected />
        </Panel>
        {operator && (
          <Panel id="actions" title={t("What operators did", "Tindakan operator")}>
            <Actions session={session} />
          </Panel>
        )}
      </div>
    </>
  );
}
