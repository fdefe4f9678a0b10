import L from "leaflet";
import type { Alert, Mainshock, Notice, Replies } from "../data/api";
import { now, useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { Link, param } from "../link";
import { MutedText } from "../parts/MutedText";
import {
  describeRule,
  formatLevel,
  formatMagnitude,
  formatNumber,
  formatProbability,
  formatTime,
  t,
  translatePlace,
} from "../words";
import { CurrentProbability } from "./CurrentProbability";

const dayMs = 86_400_000;

/** The open alerts, and the past day's strong earthquakes that raised no alert, such as deep ones. */
export function AlertCards({ alerts }: { alerts: Alert[] }) {
  const live = useLive();
  const all = useLoad<Replies["notices"]>("notices?limit=30", live.messageCount).data?.notices ?? [];
  const notices = all.filter(
    (notice, index) =>
      all.findIndex(({ noticeId }) => noticeId === notice.noticeId) === index &&
      notice.kind !== "cancelled" &&
      now(live) - Date.parse(notice.time) < dayMs &&
      alerts.every(({ trigger }) => trigger?.id !== notice.eventId),
  );
  const mainshocks =
    useLoad<Replies["sequences"]>(alerts.length > 0 ? "sequences" : null, live.messageCount).data?.sequences ?? [];
  const linked = param("alert");
  const isLinked = (alert: Alert) => Number(alert.alertId === linked);
  return (
    <>
      {linked && !alerts.some(isLinked) && <EndedAlert id={linked} />}
      {alerts
        .toSorted((a, b) => isLinked(b) - isLinked(a))
        .map((alert) => (
          <AlertCard key={alert.alertId} alert={alert} mainshocks={mainshocks} />
        ))}
      {alerts.length === 0 && <p class="calm">{t("None at present.", "Tidak ada saat ini.")}</p>}
      {notices.map((notice) => (
        <NoticeCard key={notice.noticeId} notice={notice} />
      ))}
    </>
  );
}

function AlertCard({ alert, mainshocks }: { alert: Alert; mainshocks: Mainshock[] }) {
  // The latest trigger is often an aftershock, whose own small circle would understate the probabilities.
  const near = mainshocks.find(
    (x) => L.latLng(x.latitude, x.longitude).distanceTo([alert.latitude, alert.longitude]) < 1000 * (x.radiusKm + 100),
  );
  const event = near?.id ?? alert.trigger?.id;
  const shaking = alert.shaking
    .filter(({ mmi }) => mmi === 6)
    .map(({ town, probability }) => `${town} ${formatProbability(probability)}`);
  return (
    <article class={`alert ${alert.level}`}>
      <p class="level">
        {alert.exercise && t("Exercise · ", "Latihan · ")}
        {formatLevel(alert.level)}
        {alert.provisional && t(" · Provisional", " · Sementara")}
      </p>
      <h3>{translatePlace(alert.place)}</h3>
      <p>
        <strong class="figure">{formatProbability(alert.probability)}</strong> {t("chance of", "peluang")}{" "}
        {describeRule(alert)}. {t("Usually", "Biasanya")} {formatProbability(alert.usualProbability)}.
      </p>
      {shaking.length > 0 && (
        <p>
          {t("Damaging shaking in that time", "Guncangan merusak dalam waktu itu")}: {shaking.join("; ")}.
        </p>
      )}
      <CurrentProbability position={alert} issued={alert} issuedAt={alert.issuedAt} region={alert.modelRegion} />
      <MutedText>
        {alert.trigger && (
          <>
            {t("After the", "Setelah gempa")} {formatMagnitude(alert.trigger.magnitude)},{" "}
            {formatTime(alert.trigger.time)}.<br />
          </>
        )}
        {t("Issued", "Diterbitkan")} {formatTime(alert.issuedAt)}.
      </MutedText>
      <p class="links">
        <Link to={{ alert: alert.alertId, map: null }} reveal="map">
          {t("Show on the map", "Lihat di peta")}
        </Link>
        {event && <Link to={{ view: "sequence", event }}>{t("Sequence and briefing", "Rangkaian dan taklimat")}</Link>}
      </p>
    </article>
  );
}

function NoticeCard({ notice }: { notice: Notice }) {
  const { latitude, longitude, forecast, depthKm } = notice;
  return (
    <article class="alert strong">
      <p class="level">
        {t("Strong earthquake", "Gempa kuat")}
        {notice.provisional && t(" · Provisional", " · Sementara")}
      </p>
      <h3>
        <Link to={{ lat: latitude, lon: longitude, map: `${latitude},${longitude},7` }}>
          {formatMagnitude(notice.magnitude)}, {translatePlace(notice.place)}
        </Link>
      </h3>
      <p>
        <strong>{formatProbability(forecast.probability)}</strong> {t("chance of", "peluang")} {describeRule(forecast)}.{" "}
        {!notice.modelled &&
          t(
            "That leaves out its own aftershocks, which are not modelled.",
            "Belum termasuk gempa susulannya, yang tidak dimodelkan.",
          )}
      </p>
      <CurrentProbability position={notice} issued={forecast} issuedAt={notice.issuedAt} region={notice.region} />
      <MutedText>
        {formatTime(notice.time)}
        {depthKm !== null && `, ${t("depth", "kedalaman")} ${formatNumber(Math.round(depthKm))}\u00a0km`}.
      </MutedText>
    </article>
  );
}

/** A message's link may be opened long after its alert is over. */
function EndedAlert({ id }: { id: string }) {
  const { data, error } = useLoad<Replies["alerts/{id}"]>(`alerts/${encodeURIComponent(id)}`, useLive().messageCount);
  const last = data?.open ? undefined : data?.messages[0]?.message;
  if (!last) {
    return error ? (
      <MutedText>{t("The alert in this link was not found.", "Peringatan pada tautan ini tidak ditemukan.")}</MutedText>
    ) : null;
  }
  const outcome = last.kind === "cancelled" ? t("was cancelled", "dibatalkan") : t("ended", "berakhir");
  return (
    <MutedText>
      {t("The alert in this link", "Peringatan pada tautan ini")} ({translatePlace(last.place)}) {outcome}:{" "}
      {formatTime(last.issuedAt)}.
    </MutedText>
  );
}
