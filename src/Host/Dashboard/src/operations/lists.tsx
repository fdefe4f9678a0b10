import type { Action, Office, Rejection, Silence } from "../data/api";
import { send } from "../data/http";
import { useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { ActionButton } from "../parts/ActionButton";
import { Loaded } from "../parts/Loaded";
import { Table } from "../parts/Table";
import { level, number, t, time } from "../words";
import type { Desk } from "./desk";

export function Silences({ desk }: { desk: Desk }) {
  const silences =
    useLoad<{ silences: Silence[] }>("silences", `${useLive().beats} ${desk.acts}`, 300).data?.silences ?? [];
  const lift = (id: number) => (
    <ActionButton act={() => send("DELETE", `silences/${id}`).then(desk.acted)}>{t("Lift", "Cabut")}</ActionButton>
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
        time(x.until),
        <span class="controls">
          {x.operator}
          {desk.operator && lift(x.id)}
        </span>,
      ])}
    />
  );
}

export function Offices({ desk }: { desk: Desk }) {
  const test = (name: string) => (
    <ActionButton act={() => send("POST", `offices/${encodeURIComponent(name)}/test`).then(desk.acted)}>
      {t("Send a test", "Kirim uji")}
    </ActionButton>
  );
  return (
    <Loaded load={useLoad<{ offices: Office[] }>("offices", useLive().beats)}>
      {({ offices }) => (
        <Table
          label={t("Each office", "Tiap kantor")}
          head={[t("Office", "Kantor"), t("From level", "Mulai tingkat"), t("Channels", "Saluran")]}
          empty={t("The settings name no office.", "Belum ada kantor dalam pengaturan.")}
          rows={offices.map(({ name, leastLevel, destinations }) => [
            name,
            level(leastLevel),
            <span class="controls">
              {destinations.join(", ")}
              {desk.operator && destinations.length > 0 && test(name)}
            </span>,
          ])}
        />
      )}
    </Loaded>
  );
}

export function Rejected() {
  return (
    <Loaded load={useLoad<{ rejected: Rejection[] }>("rejected?limit=10", useLive().beats)}>
      {({ rejected }) => (
        <Table
          label={t("The latest ten", "Sepuluh terakhir")}
          head={[t("Time", "Waktu"), t("Reason", "Alasan")]}
          empty={t("None.", "Tidak ada.")}
          rows={rejected.map((x) => [
            time(x.time),
            <details>
              <summary class="long">
                {x.where}: {x.reason}
                {x.count > 1 && ` (${number(x.count)}×)`}
              </summary>
              <p class="wording">{x.content}</p>
            </details>,
          ])}
        />
      )}
    </Loaded>
  );
}

export function Actions({ desk }: { desk: Desk }) {
  const kinds: Record<Action["kind"], string> = {
    acknowledge: t("acknowledged", "mengonfirmasi"),
    approve: t("approved", "menyetujui"),
    silence: t("silenced", "membisukan"),
    "lift-silence": t("lifted the silence on", "mencabut pembisuan"),
    test: t("sent a test to", "mengirim uji ke"),
  };
  return (
    <Loaded load={useLoad<{ actions: Action[] }>("actions?limit=10", `${useLive().beats} ${desk.acts}`, 300, true)}>
      {({ actions }) => (
        <Table
          label={t("The latest actions", "Tindakan terakhir")}
          head={[t("Time", "Waktu"), t("Action", "Tindakan")]}
          empty={t("Nothing yet.", "Belum ada.")}
          rows={actions.map((x) => [
            time(x.time),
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
