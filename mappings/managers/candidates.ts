// The columns that may name managers.

import type { Column } from "../../connectors/connector.js";
import { candidatesFor, isOpen } from "../detect/columns.js";
import { type Context, type FieldColumns, findColumn } from "../detect/context.js";
import { managerHeaderOf } from "../detect/headers.js";
import { joinName } from "../detect/matching.js";
import { looksLike } from "../detect/value-checks.js";
import { isNamePlaceholder } from "../values/placeholders.js";
import type { ManagerHeader } from "./headers.js";

export interface Candidate {
  /** For a name in two columns, the whole names, under the family name's header. */
  column: Column;
  /** The table's own columns: one, or the given and the family name. */
  parts: [Column] | [Column, Column];
  header: ManagerHeader;
}

export function managerCandidates(context: Context, columns: FieldColumns): Candidate[] {
  if (!isOpen(context, "manager")) return columns.manager ? [candidateOf(columns.manager)] : [];
  const all = candidatesFor(context, "manager", columns)
    .filter((column) => looksLike("manager", column))
    .map(candidateOf);
  const whole = all.flatMap((candidate) => withOtherPart(candidate, all) ?? []);
  const fromPreset = findColumn(context.table, context.preset.columns?.manager);
  const known = whole.find(({ column }) => column === fromPreset);
  // A system's other columns of ids may hold another of its ids.
  const checksPreset = ({ header }: Candidate): boolean =>
    header.stem === known?.header.stem && ["email", "name", "familyName"].includes(header.subject ?? "");
  if (known) return [known, ...whole.filter((other) => other !== known && checksPreset(other))];
  // On its own, a column such as Director skips the people in between.
  return whole.every(({ header }) => header.kind === "upper") ? [] : whole;
}

function candidateOf(column: Column): Candidate {
  const header = managerHeaderOf(column.header) ?? { stem: column.header, kind: "manager" };
  return { column, parts: [column], header };
}

/** Half a name is no candidate. Beside one half, "Nom du responsable" or "Nombre del jefe" is the other. */
function withOtherPart(candidate: Candidate, all: readonly Candidate[]): Candidate | undefined {
  const { stem } = candidate.header;
  const [name, givenName, familyName] = ["name", "givenName", "familyName"].map((subject) =>
    all.find(({ header }) => header.stem === stem && header.subject === subject),
  );
  const half = givenName && familyName ? undefined : (givenName ?? familyName);
  const otherHalf = name && half && !mostlyContains(name.column, half.column) ? name : undefined;
  const [given, family] = [givenName ?? otherHalf, familyName ?? otherHalf];
  if (candidate !== given && candidate !== family) return candidate;
  if (!given || !family || candidate === given) return undefined;
  const parts: Candidate["parts"] = [given.column, family.column];
  return { column: joinColumns(parts), parts, header: { ...family.header, subject: "name" } };
}

function mostlyContains(whole: Column, part: Column): boolean {
  const lacking = part.cells.filter((cell, row) => !whole.cells[row]?.includes(cell));
  return lacking.length <= part.cells.filter(Boolean).length / 2;
}

export function joinColumns([first, second]: Candidate["parts"]): Column {
  if (!second) return first;
  const partOf = (cell = ""): string => (isNamePlaceholder(cell) || cell === "NULL" ? "" : cell);
  const cells = first.cells.map((cell, row) => joinName(partOf(cell), partOf(second.cells[row])) ?? "");
  return { header: second.header, cells };
}
