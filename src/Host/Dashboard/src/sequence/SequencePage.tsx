import { useMemo } from "preact/hooks";
import type { Alert, Mainshock, RegionList, Replies, Sequence } from "../data/api";
import { forecastRefreshKey, now, useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { navigate, param } from "../link";
import { AlertAreas } from "../map/AlertAreas";
import { Earthquakes } from "../map/Earthquakes";
import { GridLayer } from "../map/GridLayer";
import { LineLayer } from "../map/LineLayer";
import { MapFrame, type MapHandle } from "../map/MapFrame";
import { RadiusCircle } from "../map/RadiusCircle";
import { ZoneOutline } from "../map/ZoneOutline";
import { Loaded } from "../parts/Loaded";
import { MutedText } from "../parts/MutedText";
import { Panel } from "../parts/Panel";
import { Select } from "../parts/Select";
import type { PageProps } from "../shell/PageProps";
import { isDark, language } from "../shell/preferences";
import {
  disclaimer,
  formatDuration,
  formatLevel,
  formatMagnitude,
  formatNumber,
  formatTime,
  t,
  translatePlace,
} from "../words";
import { MagnitudeChart } from "./MagnitudeChart";
import { Messages } from "./Messages";
import { ProbabilityTable } from "./ProbabilityTable";
import { RateChart } from "./RateChart";

export function SequencePage({ setup, alerts }: PageProps) {
  const live = useLive();
  const list = useLoad<Replies["sequences"]>("sequences", live.forecast?.catalogRevision);
  const id = param("event") ?? list.data?.sequences[0]?.id;
  const refreshKey = setup.regions.map(({ name }) => forecastRefreshKey(live, name)).join();
  const load = useLoad<Sequence>(
    id ? `sequences/${encodeURIComponent(id)}` : null,
    `${refreshKey} ${live.messageCount}`,
    5000,
  );
  const offered = new Map(
    [...(list.data?.sequences ?? []), ...(load.data ? [load.data.sequence] : [])].map((x) => [x.id, x]),
  );
  const minMagnitude = formatMagnitude(setup.regions[0].minMagnitude + 1);
  if (!id) {
    const none = t(
      `No earthquake of ${minMagnitude} or more has started a sequence in the past 30 days.`,
      `Tidak ada gempa ${minMagnitude} atau lebih yang memulai rangkaian dalam 30 hari terakhir.`,
    );
    return <Loaded load={list}>{() => <p class="calm">{none}</p>}</Loaded>;
  }
  return (
    <>
      <div class="toolbar">
        <Select
          label={t("Sequence", "Rangkaian")}
          value={id}
          options={[...offered.keys()]}
          name={(key) => formatTitle(offered.get(key))}
          onPick={(event) => navigate({ event })}
        />
        <button type="button" onClick={() => void printInLight()}>
          {t("Print the briefing", "Cetak taklimat")}
        </button>
      </div>
      <Loaded load={load}>
        {(data) => <Briefing key={id} data={data} setup={setup} openAlerts={alerts.data?.alerts ?? []} />}
      </Loaded>
    </>
  );
}

/** The map's dark colours would run the wrong way on paper, and repainting them takes a moment. */
async function printInLight(): Promise<void> {
  const theme = param("theme");
  if (isDark()) {
    navigate({ theme: "light" }, true);
    await new Promise((resolve) => setTimeout(resolve, 500));
  }
  print();
  navigate({ theme }, true);
}

function formatTitle(mainshock: Mainshock | undefined): string {
  return mainshock ? `${formatMagnitude(mainshock.magnitude)}, ${translatePlace(mainshock.place)}` : "";
}

function Briefing({ data, setup, openAlerts }: { data: Sequence; setup: RegionList; openAlerts: Alert[] }) {
  const live = useLive();
  const { sequence, events, forecast, alertIds } = data;
  const [alert] = openAlerts.filter(({ alertId }) => alertIds.includes(alertId));
  const minMagnitude = setup.regions[0].minMagnitude;
  const age = formatDuration((Date.parse(forecast.issuedAt) - Date.parse(sequence.time)) / 1000);
  const largest = formatMagnitude(Math.max(...events.map((quake) => quake.magnitude)));
  const noun = t(events.length === 1 ? "earthquake of" : "earthquakes of", "gempa");
  const count = `${formatNumber(events.length)} ${noun} M${formatNumber(minMagnitude)}+`;
  const { zone } = forecast;
  const where = zone
    ? t(`in a zone of ${zone.lengthKm} by ${zone.widthKm} km`, `dalam zona ${zone.lengthKm} × ${zone.widthKm} km`)
    : t(`within ${sequence.radiusKm} km`, `dalam radius ${sequence.radiusKm} km`);
  return (
    <>
      <div class="lead">
        {alert && (
          <p class={`badge ${alert.level}`}>
            {t("Alert", "Peringatan")}: {formatLevel(alert.level)}
          </p>
        )}
        <h2>{formatTitle(sequence)}</h2>
        <p>
          {formatTime(sequence.time)}.{" "}
          {t(`In the ${age} since: ${count} ${where}`, `Dalam ${age} sesudahnya: ${count} ${where}`)}
          {events.length > 0 && t(`, the largest ${largest}`, `, terbesar ${largest}`)}.
        </p>
      </div>
      <div class="panels">
        <Panel id="chances" title={t(`Chance of one or more ${where}`, `Peluang satu gempa atau lebih ${where}`)}>
          <ProbabilityTable forecast={forecast} />
        </Panel>
        <Panel id="where" title={t("Where", "Lokasi")}>
          <SequenceMap data={data} setup={setup} alerts={openAlerts} />
        </Panel>
        <Panel id="rates" title={t("Observed against forecast", "Teramati dan prakiraan")}>
          <RateChart data={data} minMagnitude={minMagnitude} />
        </Panel>
        <Panel id="magnitudes" title={t("Magnitudes", "Magnitudo")}>
          <MagnitudeChart data={data} minMagnitude={minMagnitude} />
        </Panel>
      </div>
      <Panel id="messages" title={t("Messages and their delivery", "Pesan dan pengirimannya")}>
        {alertIds.map((id) => (
          <Messages key={id} alertId={id} />
        ))}
        {alertIds.length === 0 && (
          <MutedText>{t("This sequence has raised no alert.", "Rangkaian ini belum memicu peringatan.")}</MutedText>
        )}
      </Panel>
      <MutedText>
        {t("Forecast of", "Prakiraan per")} {formatTime(forecast.issuedAt)}, model {forecast.modelVersion}.{" "}
        {disclaimer(live.status?.authority)}
      </MutedText>
    </>
  );
}

function SequenceMap({
  data: { sequence, events, forecast },
  setup,
  alerts,
}: {
  data: Sequence;
  setup: RegionList;
  alerts: Alert[];
}) {
  const dayAgo = now(useLive()) - 86_400_000;
  const dots = useMemo(
    () =>
      [sequence, ...events].map((quake) => ({
        ...quake,
        isNew: Date.parse(quake.time) > dayAgo,
        label: `${formatMagnitude(quake.magnitude)}, ${formatTime(quake.time)}`,
      })),
    [events, language()],
  );
  const setInitialView = ({ map, toLatLng }: MapHandle) => {
    map.scrollWheelZoom.disable();
    const radiusKm = forecast.zone ? forecast.zone.lengthKm / 2 : sequence.radiusKm;
    map.fitBounds(toLatLng(forecast.zone ?? sequence).toBounds(2400 * Math.max(60, radiusKm)));
    return true;
  };
  return (
    <MapFrame regions={setup.regions} setInitialView={setInitialView}>
      <LineLayer name="faults" />
      <LineLayer name="trenches" />
      <Earthquakes dots={dots} />
      <AlertAreas alerts={alerts} />
      {forecast.zone ? (
        <ZoneOutline outline={forecast.zone.outline} />
      ) : (
        <RadiusCircle centre={sequence} radiusKm={sequence.radiusKm} />
      )}
      <div class="legend">
        <GridLayer layer={{ name: "probability", magnitude: setup.rule.magnitude, days: null, mmi: 6 }} setup={setup} />
      </div>
    </MapFrame>
  );
}
