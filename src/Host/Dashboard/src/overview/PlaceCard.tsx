import { useEffect, useRef, useState } from "preact/hooks";
import type { Position, Region, Replies } from "../data/api";
import { send } from "../data/http";
import { forecastRefreshKey, useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { Link, navigate } from "../link";
import { contains } from "../map/geometry";
import { ActionButton } from "../parts/ActionButton";
import { Loaded } from "../parts/Loaded";
import { MutedText } from "../parts/MutedText";
import { Select } from "../parts/Select";
import { Table } from "../parts/Table";
import { formatHorizon, formatIntensity, formatNumber, formatProbability, t, translatePlace } from "../words";

const horizons = [1, 7, 30];

/** All that is forecast for one place. */
export function PlaceCard({ position, regions }: { position: Position; regions: Region[] }) {
  const live = useLive();
  const { latitude, longitude } = position;
  const region = regions.find((x) => contains(x, position));
  const load = useLoad<Replies["place"]>(
    region ? `place?lat=${latitude}&lon=${longitude}` : null,
    `${forecastRefreshKey(live, region?.name ?? "")} ${live.status?.shakingAsOf ?? ""}`,
  );
  const card = useRef<HTMLElement>(null);
  useEffect(() => {
    card.current?.scrollIntoView({ block: "nearest" });
  }, [load.data?.place]);
  const close = () => navigate({ lat: null, lon: null });
  useEffect(() => {
    const escape = ({ key }: KeyboardEvent) => (key === "Escape" ? close() : undefined);
    addEventListener("keydown", escape);
    return () => removeEventListener("keydown", escape);
  }, []);
  return (
    <section id="place" ref={card} aria-labelledby="place-title">
      <button type="button" class="close" aria-label={t("Close", "Tutup")} onClick={close}>
        ×
      </button>
      <h2 id="place-title" aria-live="polite">
        {load.data ? translatePlace(load.data.place) : `${formatNumber(latitude, 4)}; ${formatNumber(longitude, 5)}`}
      </h2>
      {!region ? (
        <MutedText>
          {t("This place is outside the monitored regions.", "Lokasi ini di luar wilayah pantauan.")}
        </MutedText>
      ) : (
        <Loaded load={load}>
          {({ chances, shaking, radiusKm }) => (
            <>
              <ProbabilityGrid
                title={t(`Earthquake within ${radiusKm} km`, `Gempa dalam ${radiusKm} km`)}
                cells={chances.map((x) => ({ ...x, row: `M${formatNumber(x.magnitude)}+` }))}
              />
              {shaking.length > 0 && (
                <ProbabilityGrid
                  title={t("Shaking, MMI", "Guncangan, MMI")}
                  cells={shaking.map((x) => ({ ...x, row: formatIntensity(x.mmi) }))}
                />
              )}
              <MutedText>
                {t("The small figure is the usual chance.", "Angka kecil adalah peluang biasanya.")}{" "}
                <Link to={{ view: "models", region: region.name, lat: latitude, lon: longitude }}>
                  {t("Hazard curve", "Kurva bahaya")}
                </Link>
              </MutedText>
              {live.status?.exerciseControls && <WhatIf position={position} />}
            </>
          )}
        </Loaded>
      )}
    </section>
  );
}

function ProbabilityGrid({
  title,
  cells,
}: {
  title: string;
  cells: (Replies["place"]["chances" | "shaking"][number] & { row: string })[];
}) {
  const rows = [...new Set(cells.map(({ row }) => row))].map((row) => [
    row,
    ...horizons.map((days) => {
      const cell = cells.find((x) => x.row === row && x.horizonDays === days);
      return (
        cell && (
          <span class="whole">
            <strong>{formatProbability(cell.probability)}</strong>
            <small>{formatProbability(cell.usualProbability)}</small>
          </span>
        )
      );
    }),
  ]);
  return <Table label={title} head={[title, ...horizons.map(formatHorizon)]} rows={rows} />;
}

function WhatIf({ position }: { position: Position }) {
  const [magnitude, setMagnitude] = useState(8);
  return (
    <p class="controls">
      <Select
        label={t("What if", "Andaikan")}
        value={magnitude}
        options={[6, 7, 7.5, 8, 8.5, 9]}
        name={(size) => `M${formatNumber(size)}`}
        onPick={setMagnitude}
      />
      <ActionButton action={() => send("POST", "exercise/what-if", { ...position, magnitude })}>
        {t("struck here?", "terjadi di sini")}
      </ActionButton>
    </p>
  );
}
