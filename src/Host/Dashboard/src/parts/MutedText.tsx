import type { ComponentChildren } from "preact";

export function MutedText({ children }: { children: ComponentChildren }) {
  return <p class="quiet">{children}</p>;
}
