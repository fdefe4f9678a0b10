// The whole view is in the address, so that any view can be sent to someone.
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";

export type QueryChanges = Record<string, string | number | null>;

/** These parameters belong to the viewer, so they are kept from page to page. */
const preferenceParams = ["lang", "theme", "zone"];

export function param(name: string): string | null {
  return new URLSearchParams(location.search).get(name);
}

export function numberParam(name: string): number | null {
  const value = Number.parseFloat(param(name) ?? "");
  return Number.isFinite(value) ? value : null;
}

/** A choice from the address if it is one of those offered, and else the first. */
export function choiceParam<T extends string | number>(name: string, offered: readonly [T, ...T[]]): T {
  return offered.find((value) => `${value}` === param(name)) ?? offered[0];
}

/** A change of `view` drops all parameters but the preferences. Otherwise only the named ones change. */
export function buildAddress(changes: QueryChanges): string {
  const current = [...new URLSearchParams(location.search)];
  const query = new URLSearchParams(
    "view" in changes ? current.filter(([name]) => preferenceParams.includes(name)) : current,
  );
  for (const [name, value] of Object.entries(changes)) {
    if (value === null) {
      query.delete(name);
    } else {
      query.set(name, `${value}`);
    }
  }
  return `?${query.toString().replaceAll("%2C", ",")}`;
}

export function navigate(changes: QueryChanges, replace = false): void {
  history[replace ? "replaceState" : "pushState"](null, "", buildAddress(changes));
  dispatchEvent(new PopStateEvent("popstate"));
}

/** Renders again whenever the address changes. */
export function useAddress(): void {
  const [, setAddress] = useState(location.search);
  useEffect(() => {
    const follow = () => setAddress(location.search);
    addEventListener("popstate", follow);
    return () => removeEventListener("popstate", follow);
  }, []);
}

interface LinkProps {
  to: QueryChanges;
  current?: boolean;
  /** The id of what to scroll to, which on a phone may be out of sight. */
  reveal?: string;
  children: ComponentChildren;
}

export function Link({ to, current, reveal, children }: LinkProps) {
  const follow = (click: MouseEvent) => {
    if (!click.ctrlKey && !click.metaKey && !click.shiftKey) {
      click.preventDefault();
      navigate(to);
      document.getElementById(reveal ?? "")?.scrollIntoView({ block: "nearest" });
    }
  };
  return (
    <a href={buildAddress(to)} aria-current={current ? "page" : undefined} onClick={follow}>
      {children}
    </a>
  );
}
