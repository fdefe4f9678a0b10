import { useState } from "preact/hooks";
import type { RuledEvent } from "../data/api";
import { ActionButton } from "../parts/ActionButton";
import { t } from "../words";

type Correction = NonNullable<RuledEvent["correction"]>;

interface Props {
  current: RuledEvent["correction"] | undefined;
  correct: (values: object) => Promise<void>;
}

/** A field that is left empty keeps its value. An earlier correction shows as the placeholder. */
export function CorrectionForm({ current, correct }: Props) {
  const [texts, setTexts] = useState<Partial<Record<keyof Correction, string>>>({});
  const fields: [keyof Correction, string][] = [
    ["magnitude", t("Magnitude", "Magnitudo")],
    ["depthKm", t("Depth in km", "Kedalaman, km")],
    ["latitude", t("Latitude", "Lintang")],
    ["longitude", t("Longitude", "Bujur")],
    ["time", t("Time in UTC", "Waktu UTC")],
  ];
  const submit = async () => {
    const given = Object.entries(texts).filter(([, text]) => text !== "");
    await correct(Object.fromEntries(given.map(([name, text]) => [name, name === "time" ? text : Number(text)])));
    setTexts({});
  };
  return (
    <p class="controls correction">
      {fields.map(([name, label]) => (
        <label key={name}>
          {label}
          <input
            type={name === "time" ? "datetime-local" : "number"}
            step={name === "time" ? 1 : "any"}
            placeholder={current?.[name]?.toString()}
            value={texts[name] ?? ""}
            onInput={(event) => setTexts({ ...texts, [name]: event.currentTarget.value })}
          />
        </label>
      ))}
      <ActionButton action={submit}>{t("Correct", "Ralat")}</ActionButton>
    </p>
  );
}
