import { useEffect, useRef, useState } from "preact/hooks";
import type { Chance, Place, Position, Region } from "../data/api";
import { send } from "../data/http";
import { forecastBasis, useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { go, Link } from "../link";
import { contains } from "../map/geometry";
import { ActionButton } from "../parts/ActionButton";
import { Loaded, Quiet } from "../parts/Loaded";
import { Select } from "../parts/Select";
import { Table } from "../parts/Table";
import { chance, intensity, number, period, place, t } from "../words";

const horizons = [1, 7, 30];

/** All that is forecast for one place. */
export function PlaceCard({ position, regions }: { position: Position; regions: Region[] }) {
  const live = useLive();
  const { latitude, longitude } = position;
  const region = regions.find((x) => contains(x, position));
  const load = useLoad<Place>(
    region ? `place?lat=${latitude}&lon=${longitude}` : null,
    `${forecastBasis(live, region?.name ?? "")} ${live.status?.shakingAsOf ?? ""}`,
  );
  const card = useRef<HTMLElement>(null);
  useEffect(() => {
    card.current?.scrollIntoView({ block: "nearest" });
  }, [load.data?.place]);
  const close = () => go({ lat: null, lon: null });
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
        {load.data ? place(load.data.place) : `${number(latitude, 4)}; ${number(longitude, 5)}`}
      </h2>
      {!region ? (
        <Quiet>{t("This place is outside the monitored regions.", "Lokasi ini di luar wilayah pantauan.")}</Quiet>
      ) : (
        <Loaded load={load}>
          {({ chances, shaking, radiusKm }) => (
            <>
              <Chances
                title={t(`Earthquake within ${radiusKm} km`, `Gempa dalam ${radiusKm} km`)}
                cells={chances.map((x) => ({ ...x, row: `M${number(x.magnitude)}+` }))}
              />
              {shaking.length > 0 && (
                <Chances
                  title={t("Shaking, MMI", "Guncangan, MMI")}
                  cells={shaking.map((x) => ({ ...x, row: intensity(x.mmi) }))}
                />
              )}
              <Quiet>
                {t("The small figure is the usual chance.", "Angka kecil adalah peluang biasanya.")}{" "}
                <Link to={{ view: "models", region: region.name, lat: latitude, lon: longitude }}>
                  {t("Hazard curve", "Kurva bahaya")}
                </Link>
              </Quiet>
              {live.status?.exerciseControls && <WhatIf position={position} />}
            </>
          )}
        </Loaded>
      )}
    </section>
  );
}

function Chances({ title, cells }: { title: string; cells: (Chance & { row: string; horizonDays: number })[] }) {
  const rows = [...new Set(cells.map(({ row }) => row))].map((row) => [
    row,
    ...horizons.map((days) => {
      const cell = cells.find((x) => x.row === row && x.horizonDays === days);
      return (
        cell && (
          <span class="whole">
            <strong>{chance(cell.probability)}</strong>
            <small>{chance(cell.usualProbability)}</small>
          </span>
        )
      );
    }),
  ]);
  return <Table label={title} head={[title, ...horizons.map(period)]} rows={rows} />;
}

function WhatIf({ position }: { position: Position }) {
  const [magnitude, setMagnitude] = useState(8);
  return (
    <p class="controls">
      <Select
        label={t("What if", "Andaikan")}
        value={magnitude}
        options={[6, 7, 7.5, 8, 8.5, 9]}
        name={(size) => `M${number(size)}`}
        onPick={setMagnitude}
      />
      <ActionButton act={() => send("POST", "exercise/what-if", { ...position, magnitude })}>
        {t("struck here?", "terjadi di sini")}
      </ActionButton>
    </p>
  );
}
