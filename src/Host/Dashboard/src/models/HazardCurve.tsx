import type { Position, Region, Replies } from "../data/api";
import { useLoad } from "../data/useLoad";
import { navigate, numberParam } from "../link";
import { contains } from "../map/geometry";
import { Chart, decades } from "../parts/Chart";
import { Loaded } from "../parts/Loaded";
import { MutedText } from "../parts/MutedText";
import { Select } from "../parts/Select";
import { formatNumber, t, translatePlace } from "../words";
import { Unavailable } from "./Unavailable";

const minRate = 1e-5;
const minPga = 0.01;

export function HazardCurve({ region, unavailableReason }: { region: Region; unavailableReason: string | undefined }) {
  const towns =
    useLoad<Replies["towns"]>("towns?limit=1500")
      .data?.towns.filter((town) => contains(region, town))
      .slice(0, 40) ?? [];
  const latitude = numberParam("lat");
  const longitude = numberParam("lon");
  const toQuery = (x: Position) => `lat=${x.latitude}&lon=${x.longitude}`;
  const site = latitude !== null && longitude !== null ? { latitude, longitude } : towns[0];
  const load = useLoad<Replies["hazard"]>(!unavailableReason && site ? `hazard?${toQuery(site)}` : null);
  if (unavailableReason || !site) {
    return <Unavailable reason={unavailableReason ?? t("choose a place on the map", "pilih lokasi di peta")} />;
  }
  const sites = new Map(
    [{ ...site, name: t("The chosen place", "Lokasi terpilih") }, ...towns].map((x) => [toQuery(x), x]),
  );
  return (
    <>
      <Select
        label={t("Town", "Kota")}
        value={toQuery(site)}
        options={[...sites.keys()]}
        name={(key) => sites.get(key)?.name ?? ""}
        onPick={(key) => navigate({ lat: sites.get(key)?.latitude ?? null, lon: sites.get(key)?.longitude ?? null })}
      />
      <Loaded load={load}>
        {(hazard) => {
          const curve = hazard.curve.filter(({ pga, annualRate }) => pga >= minPga && annualRate > 0);
          const design = formatNumber(hazard.pga10In50);
          const rare = formatNumber(hazard.pga2In50);
          return (
            <>
              <Chart
                x={{
                  label: t("Peak ground acceleration on rock, g", "Percepatan tanah puncak di batuan, g"),
                  scale: "log",
                  range: [minPga, 3],
                  ticks: [0.01, 0.03, 0.1, 0.3, 1, 3],
                }}
                y={{
                  label: t("Exceeded, times a year", "Terlampaui, kali per tahun"),
                  scale: "log",
                  range: [minRate, 10],
                  ticks: decades,
                }}
                at={curve.map(({ pga }) => pga)}
                line={{ label: translatePlace(hazard.place), values: curve.map(({ annualRate }) => annualRate) }}
              />
              <MutedText>
                {t(
                  `In 50 years: ${design} g with a 10% chance, ${rare} g with 2%. Not for design.`,
                  `Dalam 50 tahun: ${design} g dengan peluang 10%, ${rare} g dengan 2%. Bukan untuk perancangan bangunan.`,
                )}{" "}
                {hazard.note && `${t("Note", "Catatan")}: ${hazard.note}.`}
              </MutedText>
            </>
          );
        }}
      </Loaded>
    </>
  );
}
