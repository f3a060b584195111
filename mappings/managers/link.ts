// Decides how a file names managers, and states that as `columns.manager`, `managerBy` and `managerColumns`.

import type { Column } from "../../connectors/connector.js";
import { listSome } from "../../src/platform/wording.js";
import { isOpen } from "../detect/columns.js";
import { type Context, findColumn, quote, rankColumns, sourceOf } from "../detect/context.js";
import { headerRank } from "../detect/headers.js";
import { type Candidate, joinColumns } from "./candidates.js";
import { ColumnChooser, type Level } from "./choose-columns.js";
import { RowFinder } from "./evidence.js";
import { managerLevelsOf } from "./levels.js";
import { ColumnResolver, type Resolved } from "./resolve-column.js";
import type { ManagerColumn, ManagerKeyword } from "./schema.js";
import { settingFor, type Target, Targets } from "./targets.js";

export interface ManagerLink extends Target {
  /** The main column. */
  manager?: Column;
  managerColumns?: ManagerColumn[];
  /** Whether any row names a manager. */
  hasReferences: boolean;
  /** Whether the file names managers and nothing at hand matches them. */
  isGuess: boolean;
}

export function linkManagers(context: Context, candidates: readonly Candidate[]): ManagerLink {
  const targets = new Targets(
    context,
    candidates.flatMap(({ parts }) => parts),
  );
  const resolver = new ColumnResolver(context, targets);
  const { mapping, preset, table } = context;
  const [first] = candidates;
  if (!first) {
    const target = targets.stated ?? targets.ofPreset ?? targets.named("id");
    // An incremental file may have only one of the further columns.
    const manager = managerLevelsOf(context)[0]?.[0]?.parts.at(-1);
    return {
      ...target,
      manager,
      managerColumns: mapping.managerColumns,
      hasReferences: false,
      isGuess: false,
    };
  }

  const fromPreset = findColumn(table, preset.columns?.manager);
  const isPreferred = ({ column, target }: Resolved): boolean =>
    column === fromPreset || target === targets.stated;
  const isStated = !isOpen(context, "manager");
  const resolve = (candidate: Candidate): Resolved =>
    isStated && targets.stated ? resolver.against(candidate, targets.stated) : resolver.resolve(candidate);
  const links = (isStated ? [withStatedParts(context, first)] : candidates).map(resolve);
  const levels = new ColumnChooser(context, resolver, links, isPreferred).levels();

  const all = levels.flat();
  const nearest = all[0] as Resolved;
  const telling = all.find(({ references }) => references.length > 0) ?? nearest;
  const main =
    targets.stated && telling.target !== targets.stated ? resolver.against(telling, targets.stated) : telling;
  const hasReferences = main.references.length > 0;
  const isDetected = !isStated && hasReferences;
  const managerColumns =
    mapping.managerColumns ?? (isDetected ? describeLevels(levels, main.target) : undefined);
  if (managerColumns && !mapping.managerColumns) noteLevels(context, levels);
  if (all.length === 1 && !targets.stated) noteRivalIds(context, main);
  return {
    ...main.target,
    manager: nearest.parts.at(-1),
    managerColumns,
    hasReferences,
    isGuess: main.isGuess,
  };
}

/** The main column may be half of a name that `managerColumns` has whole. */
function withStatedParts(context: Context, candidate: Candidate): Candidate {
  const parts = managerLevelsOf(context)[0]?.[0]?.parts;
  return parts?.length === 2 ? { ...candidate, parts, column: joinColumns(parts) } : candidate;
}

function describeLevels(levels: readonly Level[], main: Target): ManagerColumn[] | undefined {
  const columns = levels.flatMap((links, index) =>
    links.flatMap(({ parts: [first, second], target, references }, place): ManagerColumn[] => {
      if (index === 0 && place === 0 && !second) return [];
      // A level that is named by yet another column cannot be read beside the main one.
      const isAlike = target === main || references.length === 0;
      if (!isAlike && target.referenceField === "handle") return [];
      return [
        {
          column: second ? [first.header, second.header] : first.header,
          ...(!isAlike && { by: target.managerBy as ManagerKeyword }),
          ...(index > 0 && { level: index + 1 }),
        },
      ];
    }),
  );
  return columns.length > 0 ? columns : undefined;
}

export function noteOfUnmatched(header: string, managerBy: string): string {
  return (
    `Most managers in ${quote(header)} match nobody in this file by ${managerBy}. ` +
    "If they are named by another column, set managerBy in the mapping."
  );
}

function noteLevels({ notes }: Context, levels: readonly Level[]): void {
  const name = ({ parts }: Resolved): string => parts.map(({ header }) => quote(header)).join(" with ");
  const [nearest, ...checks] = levels[0] as Level;
  if (checks.length > 0) notes.push(`${name(nearest)} is checked against ${listSome(checks, name)}.`);
  if (levels.length === 1) return;
  const order = levels.map(([lead]) => name(lead)).join(", ");
  notes.push(`The manager is the first of these that names somebody else: ${order}.`);
}

/** Two columns of small numbers both match, and the wrong one gives a wrong tree without any finding. */
function noteRivalIds({ table, columns: { id }, notes }: Context, link: Resolved): void {
  if (!id || link.target.referenceField !== "id" || link.isGuess || link.references.length === 0) return;
  for (const rival of rankColumns(table.columns, (header) => headerRank("id", header))) {
    if (rival === sourceOf(id) || rival.cells.every((cell, row) => cell === id.cells[row])) continue;
    if (new RowFinder(rival, "id").shareOf(link.references) < link.share()) continue;
    notes.push(
      `${quote(link.column.header)} is matched to ${quote(id.header)}, but fits ${quote(rival.header)} as well. ` +
        `If it names that column, set managerBy to ${quote(settingFor(rival))} in the mapping.`,
    );
  }
}
