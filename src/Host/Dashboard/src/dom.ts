type Child = Node | string | null;

/** Strings become text nodes, so nothing that a source sends can become markup. */
export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children.filter((child) => child !== null));
  return node;
}

export function byId(id: string): HTMLElement {
  const node = document.getElementById(id);
  if (!node) {
    throw new Error(`The page has no element '${id}'`);
  }
  return node;
}

/** Leaves an unchanged part alone, so that focus, selections and screen readers are not disturbed. */
export function show(id: string, ...children: Child[]): void {
  const next = element("div", "", ...children);
  const target = byId(id);
  if (target.innerHTML !== next.innerHTML) {
    target.replaceChildren(...next.childNodes);
  }
}

export function table(headings: string[], rows: HTMLTableRowElement[]): HTMLTableElement {
  const head = element("tr", "", ...headings.map((heading) => element("th", "", heading)));
  return element("table", "", element("thead", "", head), element("tbody", "", ...rows));
}

export function row(className: string, ...cells: Child[]): HTMLTableRowElement {
  return element("tr", className, ...cells.map((cell) => element("td", "", cell)));
}
