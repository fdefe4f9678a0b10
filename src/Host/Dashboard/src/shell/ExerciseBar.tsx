import { useEffect, useState } from "preact/hooks";
import type { ExerciseControls } from "../data/api";
import { send } from "../data/http";
import { ActionButton } from "../parts/ActionButton";
import { describeError } from "../parts/describeError";
import { Select } from "../parts/Select";
import { formatNumber, t } from "../words";

const speeds = [1, 10, 60, 600, 3600, 36_000];

export function ExerciseBar({ controls }: { controls: ExerciseControls | null }) {
  // The reply to a press is newer than the last status.
  const [shown, setShown] = useState(controls);
  const [failure, setFailure] = useState("");
  useEffect(() => setShown(controls), [controls?.speed, controls?.paused, controls?.ended, controls?.whatIfs]);
  const pace = (change: Partial<ExerciseControls>) =>
    send<ExerciseControls>("POST", "exercise/pace", change).then(setShown);
  const setSpeed = (speed: number) =>
    pace({ speed })
      .then(() => "", describeError)
      .then(setFailure);
  return (
    <div class="exercise">
      <p>
        <strong>{t("EXERCISE.", "LATIHAN.")}</strong>{" "}
        {shown?.kind === "replay"
          ? t("This is a replay of the past.", "Ini pemutaran ulang masa lalu.")
          : t("These earthquakes are simulated.", "Gempa-gempa ini simulasi.")}{" "}
        {shown?.ended && t("It has ended. ", "Sudah selesai. ")}
        {!!shown?.whatIfs && t("It includes invented earthquakes.", "Termasuk gempa rekaan.")}
      </p>
      {shown && (
        <span class="controls">
          {!shown.ended && (
            <>
              <ActionButton action={() => pace({ paused: !shown.paused })}>
                {shown.paused ? t("Resume", "Lanjutkan") : t("Pause", "Jeda")}
              </ActionButton>
              <Select
                label={t("Speed", "Kecepatan")}
                value={shown.speed}
                options={[...new Set([...speeds, shown.speed])].sort((a, b) => a - b)}
                name={(speed) => `${formatNumber(speed)}×`}
                onPick={(speed) => void setSpeed(speed)}
              />
            </>
          )}
          {failure && <span role="alert">{failure}</span>}
          {shown.whatIfs > 0 && (
            <ActionButton action={() => send<ExerciseControls>("DELETE", "exercise/what-if").then(setShown)}>
              {t("Undo the what-if", "Batalkan pengandaian")}
            </ActionButton>
          )}
        </span>
      )}
    </div>
  );
}
