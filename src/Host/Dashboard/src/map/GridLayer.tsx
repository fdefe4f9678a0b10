import { useEffect, useState } from "preact/hooks";
import type { Grid, RegionList } from "../data/api";
import { useLive } from "../data/live";
import { useLoad } from "../data/useLoad";
import { describeError } from "../parts/describeError";
import { isDark } from "../shell/preferences";
import { formatRegionName, t } from "../words";
import { longitudeShift } from "./geometry";
import { colours, gridOverlay } from "./gridOverlay";
import { colourScale, layerAvailability, layerPath, type LayerSelection } from "./layers";
import { useLayer } from "./MapFrame";

/** Paints one layer over the regions, and renders its colour scale and a note for each region that has one. */
export function GridLayer({ layer, setup }: { layer: LayerSelection; setup: RegionList }) {
  const live = useLive();
  const [regionNotes, setRegionNotes] = useState<Record<string, string | undefined>>({});
  const { title, steps, labels } = colourScale(layer, setup);
  const states = setup.regions.map(({ name }) => ({ name, state: layerAvailability(layer.name, name, live) }));
  const notes = new Map<string, string[]>();
  for (const { name, state } of states) {
    const note =
      "unavailableReason" in state
        ? `${t("Not shown", "Tidak tampil")}: ${state.unavailableReason}.`
        : regionNotes[name];
    if (note) {
      notes.set(note, [...(notes.get(note) ?? []), formatRegionName(name)]);
    }
  }

  // Hazard is slow, and asking for all of it at once would leave the browser no connection for the alerts.
  const firstPending = states.findIndex(
    ({ name, state }) => "refreshKey" in state && (!(name in regionNotes) || regionNotes[name] === loading()),
  );
  const regionsRequested = layer.name === "hazard" && firstPending >= 0 ? firstPending + 1 : states.length;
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
        .slice(0, regionsRequested)
        .map(
          ({ name, state }) =>
            "refreshKey" in state && (
              <RegionGrid
                key={name}
                path={layerPath(layer, name)}
                steps={steps}
                refreshKey={state.refreshKey}
                onNote={(note) => setRegionNotes((last) => ({ ...last, [name]: note }))}
              />
            ),
        )}
    </>
  );
}

const loading = () => t("Loading…", "Memuat…");

interface RegionGridProps {
  path: string;
  steps: number[];
  refreshKey: unknown;
  onNote: (note: string | undefined) => void;
}

function RegionGrid({ path, steps, refreshKey, onNote }: RegionGridProps) {
  const { data, error } = useLoad<Grid>(path, refreshKey, 2000);
  useLayer(
    ({ centre }) => (data ? gridOverlay(data, steps, longitudeShift(centre, data.west)) : null),
    [data, isDark()],
  );
  const note = describeLoad({ data, error });
  useEffect(() => onNote(note), [note]);
  return null;
}

function describeLoad({ data, error }: { data: Grid | undefined; error: Error | undefined }): string | undefined {
  if (!data) {
    return error ? describeError(error) : loading();
  }
  return data.note ? `${t("Note", "Catatan")}: ${data.note}.` : undefined;
}
