import type { ComponentChildren } from "preact";
import type { LoadResult } from "../data/useLoad";
import { t } from "../words";
import { MutedText } from "./MutedText";
import { describeError } from "./describeError";

/** The result, or why there is none yet. */
export function Loaded<T>({ load, children }: { load: LoadResult<T>; children: (data: T) => ComponentChildren }) {
  if (load.data !== undefined) {
    return <>{children(load.data)}</>;
  }
  return load.error ? (
    <MutedText>{describeError(load.error)}</MutedText>
  ) : (
    <p class="quiet loading">{t("Loading…", "Memuat…")}</p>
  );
}
