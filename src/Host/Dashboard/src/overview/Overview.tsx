import type { Earthquake, Position, Replies } from "../data/api";
import { now, useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { Link, numberParam } from "../link";
import { Loaded } from "../parts/Loaded";
import { MutedText } from "../parts/MutedText";
import { Panel } from "../parts/Panel";
import { Table } from "../parts/Table";
import type { PageProps } from "../shell/PageProps";
import {
  describeEpicentre,
  disclaimer,
  formatDuration,
  formatHorizon,
  formatMagnitude,
  formatNumber,
  formatRegionName,
  formatTime,
  t,
} from "../words";
import { AlertCards } from "./AlertCards";
import { OverviewMap } from "./OverviewMap";
import { PlaceCard } from "./PlaceCard";

const hourMs = 3_600_000;
const eventsListed = 8;

export function Overview({ setup, alerts }: PageProps) {
  const live = useLive();

  // The start is a whole day, so that all viewers make the same request and share the server's cache.
  const from = new Date(now(live) - 7 * 24 * hourMs).toISOString().slice(0, 10);
  const events = useLoad<Replies["events"]>(`events?from=${from}&limit=2000`, live.forecast?.catalogRevision);
  const latitude = numberParam("lat");
  const longitude = numberParam("lon");
  const chosen: Position | null = latitude === null || longitude === null ? null : { latitude, longitude };
  const credits = [
    ...(live.status?.sources.filter(({ state }) => state !== "disabled") ?? []),
    ...(live.status?.layers ?? []),
  ].flatMap(({ credit }) => credit ?? []);
  const rule = setup.rule;
  const first = setup.regions[0];
  return (
    <>
      <div class="side">
        <Panel id="alerts" title={t("Open alerts", "Peringatan aktif")}>
          {events.data?.features.some(({ properties }) => properties.provisional && properties.modelled) && (
            <p class="notice">
              {t(
                "The map includes an earthquake that only the sensors have seen so far.",
                "Peta memuat gempa yang baru terdeteksi oleh sensor.",
              )}
            </p>
          )}
          <div aria-live="polite">
            <Loaded load={alerts}>{(open) => <AlertCards alerts={open.alerts} />}</Loaded>
          </div>
        </Panel>
        <Panel id="events" title={t("Latest earthquakes", "Gempa terbaru")}>
          <Loaded load={events}>
            {({ features }) => (
              <Table
                label={t("Earthquakes", "Gempa")}
                head={[t("Size", "Besar"), t("Place and time", "Lokasi dan waktu"), t("Ago", "Lalu")]}
                rows={features.slice(0, eventsListed).map((quake) => eventRow(quake, now(live)))}
                empty={t("None in the past week.", "Tidak ada dalam sepekan terakhir.")}
              />
            )}
          </Loaded>
          {events.data?.features.slice(0, eventsListed).some(({ properties }) => !properties.modelled) && (
            <MutedText>
              * {t("Not modelled: too small, deep or far.", "Tidak dimodelkan: terlalu kecil, dalam, atau jauh.")}
            </MutedText>
          )}
        </Panel>
        <Panel id="regions" title={t("Regions", "Wilayah")}>
          <Table
            label={t("Expected earthquakes", "Perkiraan gempa")}
            head={[
              t("Region", "Wilayah"),
              `M${formatNumber(first.minMagnitude)}+ ${t("expected in", "diperkirakan dalam")} ${formatHorizon(rule.horizonHours / 24)}`,
            ]}
            rows={
              live.forecast?.regions.map(({ name, expected }) => [
                <Link to={{ view: "models", region: name }}>{formatRegionName(name)}</Link>,
                expected < 0.01 ? `< ${formatNumber(0.01)}` : formatNumber(expected),
              ]) ?? []
            }
          />
          <MutedText>{disclaimer(live.status?.authority)}</MutedText>
          {credits.length > 0 && <p class="quiet credits">Data: {[...new Set(credits)].join("; ")}.</p>}
        </Panel>
      </div>
      <div class="stage">
        <OverviewMap setup={setup} alerts={alerts.data?.alerts} events={events.data?.features} chosen={chosen} />
        {chosen && <PlaceCard position={chosen} regions={setup.regions} />}
      </div>
    </>
  );
}

function eventRow(quake: Earthquake, nowMs: number) {
  const { time: when, magnitude: size, modelled, source, provisional } = quake.properties;
  const [longitude = 0, latitude = 0] = quake.geometry.coordinates;
  return [
    modelled ? <strong>{formatMagnitude(size)}</strong> : <span class="whole">{formatMagnitude(size)}*</span>,
    <>
      <Link to={{ lat: latitude, lon: longitude, map: `${latitude},${longitude},8` }}>{describeEpicentre(quake)}</Link>
      <small>
        {formatTime(when)}
        {provisional && <strong class="bad">{t(" · provisional, from sensors", " · sementara, dari sensor")}</strong>}
        {source === "what-if" && t(" · invented", " · rekaan")}
      </small>
    </>,
    <span class="whole">{formatDuration(Math.max(0, nowMs - Date.parse(when)) / 1000)}</span>,
  ];
}
