/**
 * Calls back whenever an element's size changes, and before and after printing. The browser reports no sizes while it
 * lays out the paper, so the page switches to the paper's sizes and colours just before.
 */
export function observeSize(target: HTMLElement, resize: (forPaper: boolean) => void): () => void {
  const sizes = new ResizeObserver(() => resize(false));
  const print = ({ type }: Event) => {
    document.documentElement.classList.toggle("paper", type === "beforeprint");
    resize(true);
  };
  sizes.observe(target);
  addEventListener("beforeprint", print);
  addEventListener("afterprint", print);
  return () => {
    sizes.disconnect();
    removeEventListener("beforeprint", print);
    removeEventListener("afterprint", print);
  };
}
