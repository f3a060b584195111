import { useEffect } from "react";

/** When what has the focus leaves the page, the focus goes to whatever stood around it, and not back to the top. */
export function useFocusKeeper(): void {
  useEffect(() => {
    let path: HTMLElement[] = [];
    function remember(event: FocusEvent): void {
      path = event.composedPath().filter((target) => target instanceof HTMLElement);
    }
    const observer = new MutationObserver(() => {
      if (path[0]?.isConnected !== false || document.activeElement !== document.body) return;
      const around = path.find((element) => element.isConnected && element !== document.body);
      if (around && !around.hasAttribute("tabindex")) around.tabIndex = -1;
      around?.focus({ preventScroll: true });
    });
    document.addEventListener("focusin", remember);
    observer.observe(document.body, { childList: true, subtree: true });
    return () => {
      document.removeEventListener("focusin", remember);
      observer.disconnect();
    };
  }, []);
}
