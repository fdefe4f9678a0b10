import type { ComponentChildren } from "preact";

export function Panel({ id, title, children }: { id: string; title: string; children: ComponentChildren }) {
  return (
    <section id={id} class="panel" aria-labelledby={`${id}-title`}>
      <h2 id={`${id}-title`}>{title}</h2>
      {children}
    </section>
  );
}
