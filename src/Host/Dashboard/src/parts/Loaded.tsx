import type { ComponentChildren } from "preact";
import { Refusal } from "../data/http";
import type { Load } from "../data/useLoad";
import { t } from "../words";

/** The result, or why there is none yet. */
export function Loaded<T>({ load, children }: { load: Load<T>; children: (data: T) => ComponentChildren }) {
  if (load.data !== undefined) {
    return <>{children(load.data)}</>;
  }
  return load.error ? <Quiet>{reasonOf(load.error)}</Quiet> : <p class="quiet loading">{t("Loading…", "Memuat…")}</p>;
}

export function Quiet({ children }: { children: ComponentChildren }) {
  return <p class="quiet">{children}</p>;
}

export function reasonOf(error: unknown): string {
  return error instanceof Refusal
    ? `${error.message.charAt(0).toUpperCase()}${error.message.slice(1)}.`
    : t("The monitor cannot be reached.", "Monitor tidak dapat dihubungi.");
}
