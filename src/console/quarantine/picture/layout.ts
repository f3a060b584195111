import type { Box, Link, Scene } from "./scene.js";

export interface Frame {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Line {
  path: string;
  look: "held" | "published" | "waiting";
  hasArrow: boolean;
}

export interface Layout {
  width: number;
  height: number;
  boxes: (Frame & { box: Box })[];
  captions: (Frame & { text: string })[];
  lines: Line[];
}

const MARGIN = 14;
const HEIGHT = 50;
const WIDEST = 210;
const NARROWEST = 128;
const COLUMN_GAP = 40;
const TIER_GAP = 48;
/** The room above the row for a link that bends back. */
const ARC = 30;
const INDENT = 24;
const CAPTION = 28;
const LEAF_HEIGHT = 42;
const LEAF_GAP = 6;

/** It fits the room if its boxes can stay readable, and is wider otherwise. */
export function layOut({ above, columns, links }: Scene, room: number): Layout {
  const across = Math.max(columns.length, above.length);
  const share = (room - 2 * MARGIN - (across - 1) * COLUMN_GAP) / across;
  const width = Math.floor(Math.min(WIDEST, Math.max(NARROWEST, share)));
  const spanOf = (boxes: number): number => boxes * (width + COLUMN_GAP) - COLUMN_GAP;
  const xOf = (index: number, of: number): number =>
    MARGIN + (spanOf(across) - spanOf(of)) / 2 + index * (width + COLUMN_GAP);
  const bendsBack = links.some(({ to }) => !above.some(({ key }) => key === to));
  const rowY = MARGIN + (above.length > 0 ? HEIGHT + TIER_GAP : 0) + (bendsBack ? ARC : 0);

  const layout: Layout = {
    width: spanOf(across) + 2 * MARGIN,
    height: 0,
    boxes: [],
    captions: [],
    lines: [],
  };
  for (const [index, box] of above.entries()) {
    const reports = links
      .filter(({ to }) => to === box.key)
      .map(({ from }) => columns.findIndex((one) => one.box.key === from));
    // A lone one stands over those who report to it, which keeps its lines out of the others' way.
    const middle = (Math.min(...reports) + Math.max(...reports)) / 2;
    const x = above.length === 1 ? xOf(middle, columns.length) : xOf(index, above.length);
    layout.boxes.push({ box, x, y: MARGIN, width, height: HEIGHT });
  }
  for (const [index, { box, caption, below }] of columns.entries()) {
    const x = xOf(index, columns.length);
    const inner = { x: x + INDENT, width: width - INDENT };
    layout.boxes.push({ box, x, y: rowY, width, height: HEIGHT });
    if (caption) layout.captions.push({ text: caption, ...inner, y: rowY + HEIGHT, height: CAPTION });
    for (const [place, leaf] of below.entries()) {
      const y = rowY + HEIGHT + CAPTION + place * (LEAF_HEIGHT + LEAF_GAP);
      const height = leaf.look === "more" ? CAPTION : LEAF_HEIGHT;
      const from = place === 0 ? rowY + HEIGHT : y - LEAF_GAP - LEAF_HEIGHT / 2;
      layout.boxes.push({ box: leaf, ...inner, y, height });
      layout.lines.push({
        path: `M${x + INDENT / 2},${from}V${y + height / 2}H${inner.x}`,
        look: below[0]?.look === "waiting" ? "waiting" : "published",
        hasArrow: false,
      });
    }
  }

  const frames = new Map(layout.boxes.map((frame) => [frame.box.key, frame]));
  for (const link of links) {
    const path = pathOf(link, frames.get(link.from) as Frame, frames.get(link.to) as Frame);
    layout.lines.push({ path, look: link.isHeld ? "held" : "published", hasArrow: true });
  }
  return { ...layout, height: Math.max(...layout.boxes.map(({ y, height }) => y + height)) + MARGIN };
}

/** From a person to their manager. Within the row it goes straight to the next, and else bends over the top. */
function pathOf({ isHeld }: Link, from: Frame, to: Frame): string {
  const [fromX, toX] = [from.x + from.width / 2, to.x + to.width / 2];
  if (to.y < from.y) {
    const [bottom, bend] = [to.y + to.height, (to.y + to.height + from.y) / 2];
    const endX = toX + Math.max(-to.width / 4, Math.min(to.width / 4, (fromX - toX) / 6));
    return `M${fromX},${from.y}C${fromX},${bend} ${endX},${bend + 8} ${endX},${bottom + 10}V${bottom}`;
  }
  const middle = from.y + from.height / 2;
  if (toX - fromX === from.width + COLUMN_GAP) return `M${from.x + from.width},${middle}H${to.x}`;

  const shift = isHeld ? 22 : 44;
  const [startX, endX] = [from === to ? fromX + 2.4 * shift : fromX - shift, toX + shift];
  const top = from.y - ARC + (isHeld ? 4 : 12);
  const turn = Math.sign(endX - startX) * 10;
  return `M${startX},${from.y}V${top + 8}q0,-8 ${turn},-8H${endX - turn}q${turn},0 ${turn},8V${to.y}`;
}
