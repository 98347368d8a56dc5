/** Makes a list one tab stop, within which the arrows move. They start from its current item. */
export function useArrowKeys(container: HTMLElement, selector: string): void {
  container.addEventListener("keydown", (event) => {
    if (!["ArrowDown", "ArrowUp", "Home", "End"].includes(event.key)) return;
    const items = [...container.querySelectorAll<HTMLElement>(selector)].filter((item) => !item.closest("[hidden]"));
    const index = items.findIndex((item) => item === document.activeElement);
    const current = Math.max(
      items.findIndex((item) => item.ariaCurrent === "true"),
      0,
    );
    const [down, up] = index < 0 ? [current, current] : [index + 1, index - 1];
    event.preventDefault();
    items[{ ArrowDown: down, ArrowUp: up, Home: 0 }[event.key] ?? items.length - 1]?.focus();
  });
}
