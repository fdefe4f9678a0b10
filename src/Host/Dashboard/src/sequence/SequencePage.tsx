import { useMemo } from "preact/hooks";
import type { Alert, Mainshock, Regions, Sequence } from "../data/api";
import { forecastBasis, now, useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { go, param } from "../link";
import { AlertAreas, Earthquakes, Lines, Ring } from "../map/features";
import { MapFrame, type Sheet } from "../map/MapFrame";
import { Shading } from "../map/Shading";
import { Loaded, Quiet } from "../parts/Loaded";
import { Panel } from "../parts/Panel";
import { Select } from "../parts/Select";
import type { PageProps } from "../shell/page";
import { isDark, language } from "../shell/preferences";
import { caveat, duration, level, magnitude, number, place, t, time } from "../words";
import { ChanceTable } from "./ChanceTable";
import { Magnitudes, Rates } from "./charts";
import { Messages } from "./Messages";

export function SequencePage({ setup, alerts }: PageProps) {
  const live = useLive();
  const list = useLoad<{ sequences: Mainshock[] }>("sequences", live.outlook?.catalogRevision);
  const id = param("event") ?? list.data?.sequences[0]?.id;
  const basis = setup.regions.map(({ name }) => forecastBasis(live, name)).join();
  const load = useLoad<Sequence>(id ? `sequences/${encodeURIComponent(id)}` : null, `${basis} ${live.messages}`, 5000);
  const offered = new Map(
    [...(list.data?.sequences ?? []), ...(load.data ? [load.data.sequence] : [])].map((x) => [x.id, x]),
  );
  const least = magnitude(setup.regions[0].minMagnitude + 1);
  if (!id) {
    const none = t(
      `No earthquake of ${least} or more has started a sequence in the past 30 days.`,
      `Tidak ada gempa ${least} atau lebih yang memulai rangkaian dalam 30 hari terakhir.`,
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
          name={(key) => titleOf(offered.get(key))}
          onPick={(event) => go({ event })}
        />
        <button type="button" onClick={() => void printInLight()}>
          {t("Print the briefing", "Cetak taklimat")}
        </button>
      </div>
      <Loaded load={load}>
        {(data) => <Briefing key={id} data={data} setup={setup} open={alerts.data?.alerts ?? []} />}
      </Loaded>
    </>
  );
}

/** The map's dark colours would run the wrong way on paper, and take a moment to be painted afresh. */
async function printInLight(): Promise<void> {
  const theme = param("theme");
  if (isDark()) {
    go({ theme: "light" }, true);
    await new Promise((resolve) => setTimeout(resolve, 500));
  }
  print();
  go({ theme }, true);
}

function titleOf(mainshock: Mainshock | undefined): string {
  return mainshock ? `${magnitude(mainshock.magnitude)}, ${place(mainshock.place)}` : "";
}

function Briefing({ data, setup, open }: { data: Sequence; setup: Regions; open: Alert[] }) {
  const live = useLive();
  const { sequence, events, forecast, alertIds } = data;
  const [alert] = open.filter(({ alertId }) => alertIds.includes(alertId));
  const least = setup.regions[0].minMagnitude;
  const age = duration((Date.parse(forecast.issuedAt) - Date.parse(sequence.time)) / 1000);
  const largest = magnitude(Math.max(...events.map((quake) => quake.magnitude)));
  const count = `${number(events.length)} ${t("earthquakes of", "gempa")} M${number(least)}+`;
  return (
    <>
      <div class="lead">
        {alert && (
          <p class={`badge ${alert.level}`}>
            {t("Alert", "Peringatan")}: {level(alert.level)}
          </p>
        )}
        <h2>{titleOf(sequence)}</h2>
        <p>
          {time(sequence.time)}.{" "}
          {t(
            `In the ${age} since: ${count} within ${sequence.radiusKm} km`,
            `Dalam ${age} sesudahnya: ${count} dalam radius ${sequence.radiusKm} km`,
          )}
          {events.length > 0 && t(`, the largest ${largest}`, `, terbesar ${largest}`)}.
        </p>
      </div>
      <div class="panels">
        <Panel
          id="chances"
          title={t(
            `Chance of one or more within ${sequence.radiusKm} km`,
            `Peluang satu gempa atau lebih dalam ${sequence.radiusKm} km`,
          )}
        >
          <ChanceTable forecast={forecast} />
        </Panel>
        <Panel id="where" title={t("Where", "Lokasi")}>
          <Where data={data} setup={setup} alerts={open} />
        </Panel>
        <Panel id="rates" title={t("Observed against forecast", "Teramati dan prakiraan")}>
          <Rates data={data} least={least} />
        </Panel>
        <Panel id="magnitudes" title={t("Magnitudes", "Magnitudo")}>
          <Magnitudes data={data} least={least} />
        </Panel>
      </div>
      <Panel id="messages" title={t("Messages and their delivery", "Pesan dan pengirimannya")}>
        {alertIds.map((id) => (
          <Messages key={id} alertId={id} />
        ))}
        {alertIds.length === 0 && (
          <Quiet>{t("This sequence has raised no alert.", "Rangkaian ini belum memicu peringatan.")}</Quiet>
        )}
      </Panel>
      <Quiet>
        {t("Forecast of", "Prakiraan per")} {time(forecast.issuedAt)}, model {forecast.modelVersion}.{" "}
        {caveat(live.status?.authority)}
      </Quiet>
    </>
  );
}

function Where({ data: { sequence, events }, setup, alerts }: { data: Sequence; setup: Regions; alerts: Alert[] }) {
  const dayAgo = now(useLive()) - 86_400_000;
  const dots = useMemo(
    () =>
      [sequence, ...events].map((quake) => ({
        ...quake,
        isNew: Date.parse(quake.time) > dayAgo,
        label: `${magnitude(quake.magnitude)}, ${time(quake.time)}`,
      })),
    [events, language()],
  );
  const open = ({ map, at }: Sheet) => {
    map.scrollWheelZoom.disable();
    map.fitBounds(at(sequence).toBounds(2400 * Math.max(60, sequence.radiusKm)));
    return true;
  };
  return (
    <MapFrame regions={setup.regions} open={open}>
      <Lines name="faults" />
      <Lines name="trenches" />
      <Earthquakes dots={dots} />
      <AlertAreas alerts={alerts} />
      <Ring centre={sequence} radiusKm={sequence.radiusKm} />
      <div class="legend">
        <Shading shown={{ name: "probability", magnitude: setup.rule.magnitude, days: null, mmi: 6 }} setup={setup} />
      </div>
    </MapFrame>
  );
}
