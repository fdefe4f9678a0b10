import { useState } from "preact/hooks";
import { ActionButton } from "../parts/ActionButton";
import { t } from "../words";
import { parseOutline } from "./parseOutline";

export function OutlineForm({ give }: { give: (outline: number[][]) => Promise<void> }) {
  const [text, setText] = useState("");
  const label = t("Rupture: corners as longitude, latitude", "Patahan: sudut sebagai bujur, lintang");
  const submit = async () => {
    await give(parseOutline(text));
    setText("");
  };
  return (
    <p class="controls">
      <input
        class="comment"
        aria-label={label}
        placeholder={label}
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <ActionButton action={submit}>{t("Use this outline", "Pakai batas ini")}</ActionButton>
    </p>
  );
}
