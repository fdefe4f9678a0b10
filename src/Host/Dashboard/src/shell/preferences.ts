import { navigate, param } from "../link";

export type Preference = "lang" | "theme";

/** The address wins over what this browser remembers. */
function preferred(name: Preference): string | null {
  return param(name) ?? localStorage.getItem(`aftershock-${name}`);
}

export function prefer(name: Preference, value: string): void {
  localStorage.setItem(`aftershock-${name}`, value);
  navigate({ [name]: value }, true);
}

export function language(): "id" | "en" {
  return /^id\b/.test(preferred("lang") ?? navigator.language) ? "id" : "en";
}

export function isDark(): boolean {
  const theme = preferred("theme");
  return theme ? theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
}

/** The address's `zone` if it is a known one, and else the browser's. */
export function zone(): string {
  try {
    return new Intl.DateTimeFormat("en", { timeZone: param("zone") ?? undefined }).resolvedOptions().timeZone;
  } catch {
    return new Intl.DateTimeFormat().resolvedOptions().timeZone;
  }
}
