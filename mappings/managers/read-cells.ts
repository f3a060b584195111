// A row's manager, from its own cells and the mapping alone.

import type { Column } from "../../connectors/connector.js";
import { type FieldReader, fieldReader, type ManagerReader, type Reading } from "../build-rows.js";
import type { Context } from "../detect/context.js";
import { fullNames } from "../detect/matching.js";
import type { ManagerReference, ReferenceField } from "../record.js";
import { isNoManagerMarker } from "../references.js";
import { rewriteColumn } from "../rewrite/rewrite-columns.js";
import { tidyId } from "../values/ids.js";
import { isPlaceholder } from "../values/placeholders.js";
import { joinColumns } from "./candidates.js";
import { cluesIn, isAddress } from "./clues.js";
import { fitOf } from "./holders.js";
import { managerLevelsOf } from "./levels.js";
import { FIELD_OF_KEYWORD, type Target } from "./targets.js";

interface ColumnReader extends Pick<FieldReader, "read"> {
  /** Only if it is not the source's usual one. */
  field?: ReferenceField;
  /** A blank has a fault too, where the manager is required. */
  isFilled(row: number): boolean;
}

interface Named {
  manager: Reading;
  others?: ManagerReference[];
}

export function managerReader(context: Context, target: Target): ManagerReader | undefined {
  const levels = managerLevelsOf(context).map((columns) =>
    columns.map(({ parts, by }): ColumnReader => {
      const field = by && FIELD_OF_KEYWORD[by] !== target.referenceField ? FIELD_OF_KEYWORD[by] : undefined;
      // The manager's transforms are written for what the main column holds.
      const column = field ? joinColumns(parts) : rewriteColumn(context, "manager", joinColumns(parts));
      const { read } = fieldReader(context, "manager", column, undefined);
      return { field, read, isFilled: (row) => column.cells[row] !== "" };
    }),
  );
  const [first, second] = levels.flat();
  if (!first) return undefined;
  if (!second && !first.field) return { field: "manager", read: first.read };

  const isSelf = selfTest(context, target);
  const namesSomebody = (text: string): boolean =>
    !isPlaceholder(text) && !isNoManagerMarker(text, context.mapping.noManager);

  function readRow(row: number): Named {
    // A word for nobody is kept if there is nothing better, because it may be a worker's id.
    let fallback: Reading;
    for (const level of levels) {
      const readings = level.map(({ field, read }) => ({ field, reading: read(row) }));
      const references = readings.flatMap(({ field, reading }) =>
        typeof reading === "string" && namesSomebody(reading)
          ? { ...(field && { field }), text: reading }
          : [],
      );
      const { field, reading } = readings[0] ?? {};
      const isUnreadable = typeof reading === "object" && level[0]?.isFilled(row);
      if (isUnreadable) return { manager: reading };
      const [lead] = references;
      if (lead && (levels.length === 1 || !isSelf(lead, row))) return namedBy(references);
      if (!lead && (!field || typeof reading === "object")) fallback ??= reading;
    }
    return { manager: fallback };
  }

  let last = { row: -1, named: { manager: undefined } as Named };
  const namedIn = (row: number): Named => {
    if (last.row !== row) last = { row, named: readRow(row) };
    return last.named;
  };
  return { field: "manager", read: (row) => namedIn(row).manager, readOthers: (row) => namedIn(row).others };
}

/** A reference of another kind than the source's usual one is listed too, to say which kind it is. */
function namedBy(references: ManagerReference[]): Named {
  const [lead, ...rest] = references as [ManagerReference, ...ManagerReference[]];
  const others = lead.field ? references : rest.filter(({ text }) => text !== lead.text);
  return { manager: lead.text, others: others.length > 0 ? others : undefined };
}

/** An initial may be a relative's, so it is left to the verifier. */
function selfTest(
  { columns }: Context,
  target: Target,
): (reference: ManagerReference, row: number) => boolean {
  const own: Partial<Record<ReferenceField, Column>> = {
    id: columns.id,
    email: columns.email,
    name: fullNames(columns),
    positionId: columns.positionId,
    [target.referenceField]: target.column,
  };
  return ({ field = target.referenceField, text }, row) => {
    const clues = [{ field, text }, ...cluesIn(text, field).slice(0, 1)];
    if (isAddress(text)) clues.push({ field: "email", text });
    return clues.some((clue) => {
      const value = own[clue.field]?.cells[row];
      const fit = value && fitOf(clue.field, clue.text, tidyId(value));
      return Boolean(fit) && fit !== "shortened";
    });
  };
}
