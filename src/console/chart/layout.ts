import type { Branch } from "./use-branches.js";

export const CARD = { width: 232, height: 54 };
const STEP = { x: CARD.width + 44, y: CARD.height + 8 };

export interface Placed extends Branch {
  x: number;
  y: number;
  level: number;
  parent?: Placed;
}

/**
 * From left to right, with each manager level with their first report. So a team of any size is a list,
 * and opening one moves nothing that is above or before it. The order is that of reading.
 */
export function place(top: Branch): Placed[] {
  const placed: Placed[] = [];
  let row = 0;
  function visit(branch: Branch, parent?: Placed): void {
    const level = (parent?.level ?? 0) + 1;
    const own = { ...branch, parent, level, x: (level - 1) * STEP.x, y: row * STEP.y };
    placed.push(own);
    if (!branch.children?.length) row += 1;
    for (const child of branch.children ?? []) visit(child, own);
  }
  visit(top);
  return placed;
}

/** The line from a manager. A held link is drawn only where it parts from the others. */
export function linkTo({ x, y }: Placed, parent: Placed): { trunk: string; twig: string } {
  const [start, bend] = [parent.x + CARD.width, x - 26];
  const [fromY, toY] = [parent.y + CARD.height / 2, y + CARD.height / 2];
  if (fromY === toY) return { trunk: `M${start},${fromY}H${bend}`, twig: `M${bend},${toY}H${x}` };
  return { trunk: `M${start},${fromY}H${bend}V${toY - 8}`, twig: `M${bend},${toY - 8}q0,8 8,8H${x}` };
}
