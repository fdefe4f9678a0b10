import type { Status } from "../data/api";
import { useLive } from "../data/live";
import { Link } from "../link";
import { MutedText } from "../parts/MutedText";
import { Panel } from "../parts/Panel";
import { Table } from "../parts/Table";
import {
  formatDuration,
  formatModelOrigin,
  formatNumber,
  formatRegionName,
  formatStationState,
  formatTime,
  t,
} from "../words";

export function Health() {
  const { status } = useLive();
  if (!status) {
    return null;
  }
  const states: Record<Status["sources" | "layers"][number]["state"], string> = {
    disabled: t("off", "mati"),
    starting: t("starting", "memulai"),
    downloading: t("downloading", "mengunduh"),
    ok: t("working", "berjalan"),
    failing: t("failing", "gagal"),
    missing: t("missing", "tidak ada"),
    ready: t("ready", "siap"),
  };
  const ago = (when: string | null) =>
    when ? formatDuration(Math.max(0, Date.parse(status.time) - Date.parse(when)) / 1000) : "–";
  const errorText = (text: string | null) => text && <small class="bad">{text}</small>;
  return (
    <>
      <Panel id="troubles" title={t("Trouble", "Gangguan")}>
        <Table
          label={t("Troubles", "Daftar gangguan")}
          head={[t("Since", "Sejak"), t("What", "Masalah")]}
          empty={t("None.", "Tidak ada.")}
          rows={status.troubles.map(({ issuedAt, text }) => [formatTime(issuedAt), <span class="bad">{text}</span>])}
        />
        {errorText(status.store.error)}
        <MutedText>Aftershock {status.version}</MutedText>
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
              {errorText(x.error)}
            </>,
            ago(x.lastContactAt),
            x.ageSeconds === null ? "–" : formatDuration(x.ageSeconds),
            formatNumber(x.received),
            formatNumber(x.rejected),
          ])}
        />
        {status.layers.length > 0 && (
          <MutedText>
            {t("Layers", "Lapisan")}: {status.layers.map(({ name, state }) => `${name} (${states[state]})`).join(", ")}.
          </MutedText>
        )}
      </Panel>
      {status.sensors && (
        <Panel id="sensors" title={t("Sensors", "Sensor")}>
          <p>
            {formatNumber(status.sensors.states.working ?? 0)} {t("of", "dari")} {formatNumber(status.sensors.stations)}{" "}
            {t("are working.", "berjalan.")}{" "}
            {status.sensors.dropped > 0 && (
              <span class="bad">
                {t("Messages dropped", "Pesan terbuang")}: {formatNumber(status.sensors.dropped)}.
              </span>
            )}
          </p>
          <Table
            label={t("Sensors in trouble", "Sensor terganggu")}
            head={["Sensor", t("State", "Status"), t("Last heard", "Kontak terakhir")]}
            rows={status.sensors.unwell.map((x) => [x.id, formatStationState(x), ago(x.lastHeardAt)])}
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
            <Link to={{ view: "models", region: x.region }}>{formatRegionName(x.region)}</Link>,
            <>
              {x.version}, {formatModelOrigin(x.origin)}
              {errorText(x.refitError)}
            </>,
            formatNumber(x.events),
            ago(x.lastRefitAt),
          ])}
        />
        <MutedText>
          {t("Due or running", "Menunggu atau berjalan")}: {status.fitsPending}
        </MutedText>
      </Panel>
      <Panel id="queues" title={t("Queues", "Antrean")}>
        <Table
          label={t("Each destination", "Tiap tujuan")}
          head={[t("Destination", "Tujuan"), t("Messages waiting", "Pesan menunggu")]}
          empty={t("Nothing is delivered anywhere.", "Tidak ada tujuan pengiriman.")}
          rows={status.deliveries.map((x) => [
            x.destination,
            <>
              {formatNumber(x.waiting)}
              {errorText(x.error)}
            </>,
          ])}
        />
      </Panel>
    </>
  );
}
