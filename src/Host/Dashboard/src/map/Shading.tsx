import { useEffect, useState } from "preact/hooks";
import type { Grid, Regions } from "../data/api";
import { useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { reasonOf } from "../parts/Loaded";
import { isDark } from "../shell/preferences";
import { regionName, t } from "../words";
import { shiftTowards } from "./geometry";
import { colours, gridOverlay } from "./gridLayer";
import { basisOf, pathOf, scaleOf, type Shown } from "./layers";
import { useLayer } from "./MapFrame";

/** Paints one layer over some regions, and renders its scale, with what each region's part lacks. */
export function Shading({ shown, setup }: { shown: Shown; setup: Regions }) {
  const live = useLive();
  const [told, setTold] = useState<Record<string, string | undefined>>({});
  const { title, steps, labels } = scaleOf(shown, setup);
  const states = setup.regions.map(({ name }) => ({ name, state: basisOf(shown.name, name, live) }));
  const notes = new Map<string, string[]>();
  for (const { name, state } of states) {
    const note = "lack" in state ? `${t("Not shown", "Tidak tampil")}: ${state.lack}.` : told[name];
    if (note) {
      notes.set(note, [...(notes.get(note) ?? []), regionName(name)]);
    }
  }

  // Hazard is slow, and asking for all of it at once would leave the browser no connection for the alerts.
  const waiting = states.findIndex(
    ({ name, state }) => "basis" in state && (!(name in told) || told[name] === loading()),
  );
  const asked = shown.name === "hazard" && waiting >= 0 ? waiting + 1 : states.length;
  return (
    <>
      <p class="title">{title}</p>
      <div class="steps">
        {labels.map((label, index) => (
          <span style={{ borderTopColor: colours()[index] }}>{label}</span>
        ))}
      </div>
      {[...notes].map(([note, names]) => (
        <p class={note === loading() ? "quiet loading" : "quiet"}>
          {names.length < states.length && `${names.join(", ")}. `}
          {note}
        </p>
      ))}
      {states
        .slice(0, asked)
        .map(
          ({ name, state }) =>
            "basis" in state && (
              <Painted
                key={name}
                path={pathOf(shown, name)}
                steps={steps}
                basis={state.basis}
                tell={(note) => setTold((last) => ({ ...last, [name]: note }))}
              />
            ),
        )}
    </>
  );
}

const loading = () => t("Loading…", "Memuat…");

interface PaintedProps {
  path: string;
  steps: number[];
  basis: unknown;
  tell: (note: string | undefined) => void;
}

function Painted({ path, steps, basis, tell }: PaintedProps) {
  const { data, error } = useLoad<Grid>(path, basis, 2000);
  useLayer(({ centre }) => (data ? gridOverlay(data, steps, shiftTowards(centre, data.west)) : null), [data, isDark()]);
  const remark = data?.note ? `${t("Note", "Catatan")}: ${data.note}.` : undefined;
  const note = data ? remark : error ? reasonOf(error) : loading();
  useEffect(() => tell(note), [note]);
  return null;
}
