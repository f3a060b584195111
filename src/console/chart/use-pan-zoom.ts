import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomTransform } from "d3-zoom";
import { type RefObject, useLayoutEffect, useMemo, useRef } from "react";
import { CARD } from "./layout.js";

const MARGIN = 24;
const READABLE = 0.75;

export interface PanZoom {
  viewport: RefObject<HTMLDivElement | null>;
  sheet: RefObject<HTMLDivElement | null>;
  zoomBy(factor: number): void;
  /** Pans no further than it takes to show a card, and as much of the room to its right as fits. */
  reveal(card: { x: number; y: number }, roomToRight?: number): void;
  fitInto(width: number, height: number): void;
  /** Zooms out to show this width, if the cards stay readable. */
  tryToShow(width: number): void;
}

/** Dragging and scrolling pan. Pinching, or scrolling with Ctrl, zooms. */
export function usePanZoom(): PanZoom {
  const viewport = useRef<HTMLDivElement>(null);
  const sheet = useRef<HTMLDivElement>(null);
  const behaviour = useMemo(
    () => zoom<HTMLDivElement, unknown>().scaleExtent([0.15, 1.6]).clickDistance(4),
    [],
  );

  useLayoutEffect(() => {
    const area = select(viewport.current as HTMLDivElement);
    behaviour
      .filter((event) => (event.type === "wheel" ? event.ctrlKey : !event.button))
      .wheelDelta(({ deltaY }) => -Math.max(-30, Math.min(30, deltaY)) / 100)
      .on("zoom", ({ transform: { x, y, k } }: D3ZoomEvent<HTMLDivElement, unknown>) => {
        sheet.current?.style.setProperty("transform", `translate(${x}px, ${y}px) scale(${k})`);
      });
    function scroll(event: WheelEvent): void {
      if (event.ctrlKey) return;
      event.preventDefault();
      const { k } = zoomTransform(event.currentTarget as Element);
      behaviour.translateBy(area, -event.deltaX / k, -event.deltaY / k);
    }
    area.call(behaviour).on("dblclick.zoom", null).on("wheel.pan", scroll, { passive: false });
    behaviour.translateTo(area, 0, 0, [MARGIN, MARGIN]);
    return () => void area.on(".zoom", null).on(".pan", null);
  }, [behaviour]);

  return useMemo(() => {
    const element = (): HTMLDivElement => viewport.current as HTMLDivElement;
    return {
      viewport,
      sheet,
      zoomBy: (factor) => behaviour.scaleBy(select(element()), factor),
      reveal(card, roomToRight = 0) {
        const { clientWidth, clientHeight } = element();
        const { x, y, k } = zoomTransform(element());
        const right = shiftInto(x + card.x * k, (CARD.width + roomToRight) * k, clientWidth - MARGIN);
        const down = shiftInto(y + card.y * k, CARD.height * k, clientHeight - MARGIN);
        behaviour.translateBy(select(element()), right / k, down / k);
      },
      tryToShow(width) {
        const scale = (element().clientWidth - 2 * MARGIN) / width;
        if (scale < 1 && scale >= READABLE) behaviour.scaleTo(select(element()), scale, [MARGIN, MARGIN]);
      },
      fitInto(width, height) {
        const { clientWidth, clientHeight } = element();
        const scale = Math.min(1, (clientWidth - 2 * MARGIN) / width, (clientHeight - 2 * MARGIN) / height);
        behaviour.scaleTo(select(element()), scale);
        behaviour.translateTo(select(element()), 0, 0, [MARGIN, MARGIN]);
      },
    };
  }, [behaviour]);
}

/** Where it cannot all fit, its start is what is shown. */
function shiftInto(start: number, length: number, end: number): number {
  return Math.max(MARGIN - start, Math.min(0, end - start - length));
}
