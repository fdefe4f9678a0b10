import type { Source } from "../data/api";
import { useLive } from "../data/live";
import { Link } from "../link";
import { Quiet } from "../parts/Loaded";
import { Panel } from "../parts/Panel";
import { Table } from "../parts/Table";
import { duration, number, origin, regionName, stationState, t, time } from "../words";

export function Health() {
  const { status } = useLive();
  if (!status) {
    return null;
  }
  const states: Record<Source["state"] | "missing" | "ready", string> = {
    disabled: t("off", "mati"),
    starting: t("starting", "memulai"),
    downloading: t("downloading", "mengunduh"),
    ok: t("working", "berjalan"),
    failing: t("failing", "gagal"),
    missing: t("missing", "tidak ada"),
    ready: t("ready", "siap"),
  };
  const ago = (when: string | null) =>
    when ? duration(Math.max(0, Date.parse(status.time) - Date.parse(when)) / 1000) : "–";
  const fault = (text: string | null) => text && <small class="bad">{text}</small>;
  return (
    <>
      <Panel id="troubles" title={t("Trouble", "Gangguan")}>
        <Table
          label={t("Troubles", "Daftar gangguan")}
          head={[t("Since", "Sejak"), t("What", "Masalah")]}
          empty={t("None.", "Tidak ada.")}
          rows={status.troubles.map(({ issuedAt, text }) => [time(issuedAt), <span class="bad">{text}</span>])}
        />
        {fault(status.store.error)}
        <Quiet>Aftershock {status.version}</Quiet>
      </Panel>
      {status.cluster && (
        <Panel id="nodes" title={`${t("Nodes; this is", "Simpul; ini")} ${status.cluster.node}`}>
          <Table
            label={t("Duties", "Tugas")}
            head={[t("Duty", "Tugas"), t("Node", "Simpul")]}
            rows={Object.entries(status.cluster.duties)}
          />
        </Panel>
      )}
      <Panel id="sources" title={t("Sources", "Sumber")}>
        <Table
          label={t("Each source", "Tiap sumber")}
          empty={t("A replay has none.", "Pemutaran ulang tidak memakai sumber.")}
          head={[
            t("Source", "Sumber"),
            t("State", "Status"),
            t("Last heard", "Kontak terakhir"),
            t("Behind by", "Tertinggal"),
            t("Reports", "Laporan"),
            t("Rejected", "Ditolak"),
          ]}
          rows={status.sources.map((x) => [
            x.name,
            <>
              {states[x.state]}
              {fault(x.error)}
            </>,
            ago(x.lastContactAt),
            x.ageSeconds === null ? "–" : duration(x.ageSeconds),
            number(x.received),
            number(x.rejected),
          ])}
        />
        {status.layers.length > 0 && (
          <Quiet>
            {t("Layers", "Lapisan")}: {status.layers.map(({ name, state }) => `${name} (${states[state]})`).join(", ")}.
          </Quiet>
        )}
      </Panel>
      {status.sensors && (
        <Panel id="sensors" title={t("Sensors", "Sensor")}>
          <p>
            {number(status.sensors.states.working ?? 0)} {t("of", "dari")} {number(status.sensors.stations)}{" "}
            {t("are working.", "berjalan.")}{" "}
            {status.sensors.dropped > 0 && (
              <span class="bad">
                {t("Messages dropped", "Pesan terbuang")}: {number(status.sensors.dropped)}.
              </span>
            )}
          </p>
          <Table
            label={t("Sensors in trouble", "Sensor terganggu")}
            head={["Sensor", t("State", "Status"), t("Last heard", "Kontak terakhir")]}
            rows={status.sensors.unwell.map((x) => [x.id, stationState(x), ago(x.lastHeardAt)])}
          />
        </Panel>
      )}
      <Panel id="refits" title={t("Refits", "Estimasi ulang")}>
        <Table
          label={t("Each region's model", "Model tiap wilayah")}
          head={[
            t("Region", "Wilayah"),
            "Model",
            t("Earthquakes", "Gempa"),
            t("Since the last try", "Sejak upaya terakhir"),
          ]}
          rows={status.models.map((x) => [
            <Link to={{ view: "models", region: x.region }}>{regionName(x.region)}</Link>,
            <>
              {x.version}, {origin(x.origin)}
              {fault(x.refitError)}
            </>,
            number(x.events),
            ago(x.lastRefitAt),
          ])}
        />
        <Quiet>
          {t("Due or running", "Menunggu atau berjalan")}: {status.fitsPending}
        </Quiet>
      </Panel>
      <Panel id="queues" title={t("Queues", "Antrean")}>
        <Table
          label={t("Each destination", "Tiap tujuan")}
          head={[t("Destination", "Tujuan"), t("Messages waiting", "Pesan menunggu")]}
          empty={t("Nothing is delivered anywhere.", "Tidak ada tujuan pengiriman.")}
          rows={status.deliveries.map((x) => [
            x.destination,
            <>
              {number(x.waiting)}
              {fault(x.error)}
            </>,
          ])}
        />
      </Panel>
    </>
  );
}
