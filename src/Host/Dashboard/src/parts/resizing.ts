/**
 * Calls back whenever an element's size changes, and round printing. Nothing is observed while the browser lays out the paper, so the
 * page takes the paper's sizes and colours itself, just before.
 */
export function followSize(target: HTMLElement, resize: (forPaper: boolean) => void): () => void {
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
