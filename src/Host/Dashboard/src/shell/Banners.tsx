import type { Status } from "../data/api";
import { now, useLive } from "../data/live";
import { formatDuration, formatTime, t } from "../words";
import { ExerciseBar } from "./ExerciseBar";

/** What a viewer must know before trusting anything else on the page. They stay in view, and are printed. */
export function Banners({ alertsFailed }: { alertsFailed: boolean }) {
  const live = useLive();
  const { status, isDisconnected } = live;
  const download = status?.sources.find(({ state }) => state === "downloading");
  const stuck = status?.deliveries.filter(({ error }) => error !== null) ?? [];
  return (
    <section id="banners" aria-label={t("Warnings", "Perhatian")}>
      <div role="alert">
        {isDisconnected && (
          <p class="danger">
            {t("The connection to the monitor is lost.", "Sambungan ke monitor terputus.")}{" "}
            {status && `${t("What you see is from", "Tampilan ini dari")} ${formatTime(now(live))}.`}
          </p>
        )}
        {alertsFailed && !isDisconnected && (
          <p class="danger">
            {t(
              "The alerts cannot be loaded, so one may be missing.",
              "Peringatan gagal dimuat, jadi mungkin ada yang belum tampil.",
            )}
          </p>
        )}
        {status?.store.error && (
          <p class="danger">
            {t("The monitor cannot store reports or alerts.", "Monitor tidak dapat menyimpan laporan atau peringatan.")}
          </p>
        )}
        {status?.stale && (
          <p class="danger">
            {staleness(status)} {t("The forecast may be too low.", "Prakiraan bisa terlalu rendah.")}
          </p>
        )}
        {status?.ready === false && (
          <p class="danger">{t("The MQTT broker cannot be reached.", "Broker MQTT tidak dapat dihubungi.")}</p>
        )}
        {stuck.length > 0 && (
          <p class="notice">
            {t("Messages are not reaching", "Pesan belum sampai ke")} {stuck.map((x) => x.destination).join(", ")}.
          </p>
        )}
      </div>
      {download && (
        <p class="notice">
          {t("Downloading the history", "Mengunduh riwayat")}: {Math.round(100 * (download.progress ?? 0))}%
        </p>
      )}
      {status?.exercise && <ExerciseBar controls={status.exerciseControls} />}
    </section>
  );
}

function staleness({ dataAsOf, dataAgeSeconds }: Status): string {
  const age = formatDuration(dataAgeSeconds ?? 0);
  return dataAsOf === null
    ? t("Stale data: no complete catalogue has arrived yet.", "Data usang: katalog lengkap belum diterima.")
    : t(
        `Stale data: complete only up to ${formatTime(dataAsOf)}, ${age} ago.`,
        `Data usang: lengkap hanya sampai ${formatTime(dataAsOf)}, ${age} lalu.`,
      );
}
