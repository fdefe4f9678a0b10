import type { Grid, Region, Regions } from "../data/api";
import { useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { reasonOf } from "../parts/Loaded";
import { isDark } from "../shell/preferences";
import { regionName, t } from "../words";
import { shiftTowards } from "./geometry";
import { colours, gridOverlay } from "./gridLayer";
import { basisOf, pathOf, scaleOf, type Shown } from "./layers";
import { useLayer } from "./MapFrame";

/** Paints one layer over some regions, and renders its scale, with a note for each region that is not painted. */
export function Shading({ shown, setup, regions }: { shown: Shown; setup: Regions; regions: Region[] }) {
  const live = useLive();
  const { title, steps, labels } = scaleOf(shown, setup);
  const states = regions.map(({ name }) => ({ name, state: basisOf(shown.name, name, live) }));
  const lacking = new Map<string, string[]>();
  for (const { name, state } of states) {
    if ("lack" in state) {
      lacking.set(state.lack, [...(lacking.get(state.lack) ?? []), regionName(name)]);
    }
  }
  return (
    <>
      <p class="title">{title}</p>
      <div class="steps">
        {labels.map((label, index) => (
          <span style={{ borderTopColor: colours()[index] }}>{label}</span>
        ))}
      </div>
      {[...lacking].map(([lack, names]) => (
        <p class="quiet">
          {t("Not shown", "Tidak tampil")}
          {names.length < regions.length && ` (${names.join(", ")})`}: {lack}.
        </p>
      ))}
      <p class="quiet notes">
        {states.map(
          ({ name, state }) =>
            "basis" in state && <Painted key={name} region={name} shown={shown} steps={steps} basis={state.basis} />,
        )}
      </p>
    </>
  );
}

function Painted({ region, shown, steps, basis }: { region: string; shown: Shown; steps: number[]; basis: unknown }) {
  const { data, error } = useLoad<Grid>(pathOf(shown, region), basis, 2000);
  useLayer(({ centre }) => (data ? gridOverlay(data, steps, shiftTowards(centre, data.west)) : null), [data, isDark()]);
  if (!data) {
    return error ? (
      <span>
        {regionName(region)}: {reasonOf(error)}{" "}
      </span>
    ) : (
      <span class="loading">{regionName(region)}… </span>
    );
  }
  return data.note ? (
    <span>
      {regionName(region)}: {data.note}.{" "}
    </span>
  ) : null;
}
