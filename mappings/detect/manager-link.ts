import type { Column } from "../../connectors/connector.js";
import type { ReferenceField } from "../record.js";
import { rewriteColumn } from "../rewrite/rewrite-columns.js";
import { isEmail } from "../values/emails.js";
import { candidatesFor, isOpen } from "./columns.js";
import {
  type Context,
  type FieldColumn,
  type FieldColumns,
  findColumn,
  missingColumn,
  quote,
  rankColumns,
  sourceOf,
} from "./context.js";
import { accountRank, headerKey, headerRank } from "./headers.js";
import {
  alignNames,
  CONVINCING_SHARE,
  countDistinct,
  fullNames,
  isKeyLike,
  matchedShare,
  referenceKeys,
} from "./matching.js";
import { looksLike } from "./value-checks.js";

const KEYWORDS = new Map<string, Exclude<ReferenceField, "handle" | "externalId" | "userName">>([
  ["id", "id"],
  ["email", "email"],
  ["name", "name"],
  ["position", "positionId"],
]);
/** When several manager columns resolve, the one that names the steadiest thing wins. */
const STEADIEST_FIRST: readonly ReferenceField[] = ["id", "email", "positionId", "handle", "name"];

/** What manager references name. */
export interface Target {
  managerBy: string;
  referenceField: ReferenceField;
  /** Missing when an incremental file does not carry it. */
  column?: Column;
}

export interface ManagerLink extends Target {
  manager?: FieldColumn;
  /** Whether the file names managers and nothing at hand matches them. */
  isGuess: boolean;
}

export function managerCandidates(context: Context, columns: FieldColumns): Column[] {
  if (!isOpen(context, "manager")) return columns.manager ? [columns.manager] : [];
  const candidates = candidatesFor(context, "manager", columns).filter((column) =>
    looksLike("manager", column),
  );
  const fromPreset = findColumn(context.table, context.preset.columns?.manager);
  const known = candidates.find((column) => column === fromPreset);
  return known ? [known] : candidates;
}

/** Chooses the manager column, and what its values name, from where they match. */
export function linkManagers(
  context: Context,
  columns: FieldColumns,
  candidates: readonly Column[],
): ManagerLink {
  const targets = new Targets(context, columns, candidates);
  const links = candidates
    .map((manager) => rewriteColumn(context, "manager", manager))
    .map((manager) => resolve(context, targets, manager));
  const steadiness = (link: Resolved): number => STEADIEST_FIRST.indexOf(link.referenceField);
  const [best] = links.sort(
    (one, other) =>
      Number(other.hasReferences) - Number(one.hasReferences) ||
      Number(one.isGuess) - Number(other.isGuess) ||
      steadiness(one) - steadiness(other) ||
      other.share - one.share,
  );
  if (!best) return { ...(targets.stated ?? targets.remembered ?? targets.named("id")), isGuess: false };
  if (best.referenceField === "id" && !best.isGuess && !targets.stated) noteRivalIds(context, columns, best);
  return best;
}

interface Resolved extends ManagerLink {
  manager: FieldColumn;
  hasReferences: boolean;
  share: number;
}

function resolve(context: Context, targets: Targets, column: Column): Resolved {
  const references = referenceKeys(column, context.mapping.noManager);
  const hasReferences = references.size > 0;
  const tryTarget = (target: Target): Resolved => {
    const manager = target.referenceField === "name" ? alignNames(column, target.column) : column;
    const keys = manager === column ? references : referenceKeys(manager, context.mapping.noManager);
    const share = target.column ? matchedShare(keys, target.column) : 0;
    return { ...target, manager, hasReferences, share, isGuess: hasReferences && share < CONVINCING_SHARE };
  };
  if (targets.stated) return tryTarget(targets.stated);

  const byHeader = keywordInHeader(column.header);
  const byLook = keywordByLook(references);
  const { remembered } = targets;
  if (remembered && !hasReferences) return tryTarget(remembered);

  let nearest: Resolved | undefined;
  for (const target of targets.inOrder(byHeader)) {
    const link = tryTarget(target);
    if (link.share >= CONVINCING_SHARE) return link;
    // A few numbers match almost any column of numbers, so a weak match counts only for the usual fields.
    const mayBeChance = target.referenceField === "handle" || target.referenceField === "positionId";
    if (!mayBeChance && link.share > (nearest?.share ?? 0)) nearest = link;
  }
  if (nearest) return nearest;
  if (remembered && !byHeader && byLook !== "email") return tryTarget(remembered);
  return tryTarget(targets.byLook(byLook === "email" ? byLook : (byHeader ?? byLook ?? "id")));
}

/** The things that a file's manager references could name. */
class Targets {
  readonly stated?: Target;
  /** What the preset goes by. */
  readonly remembered?: Target;

  constructor(
    private readonly context: Context,
    private readonly columns: FieldColumns,
    private readonly managers: readonly Column[],
  ) {
    const { table, mapping, preset, partial } = context;
    if (mapping.managerBy !== undefined) {
      this.stated = this.named(mapping.managerBy);
      if (!this.stated.column && !partial && managers.length > 0) {
        throw missingColumn(table, mapping.managerBy, "managerBy");
      }
    }
    const remembered = preset.managerBy;
    const target = remembered === undefined ? undefined : this.named(remembered);
    if (target?.column || partial) this.remembered = target;
  }

  named(managerBy: string): Target {
    const referenceField = KEYWORDS.get(managerBy);
    if (referenceField === "name") return { managerBy, referenceField, column: fullNames(this.columns) };
    if (referenceField) return { managerBy, referenceField, column: this.columns[referenceField] };

    const column = findColumn(this.context.table, managerBy);
    for (const [keyword, field] of KEYWORDS) {
      const own = this.columns[field];
      const isThatField = column ? own && column === sourceOf(own) : keyword === managerBy.toLowerCase();
      if (isThatField) return this.named(keyword);
    }
    return { managerBy: column ? settingFor(column) : managerBy, referenceField: "handle", column };
  }

  byLook(keyword: string): Target {
    const target = this.named(keyword);
    if (target.column && target.column === this.columns.id) return this.named("id");
    return target.column || this.context.partial ? target : this.named("id");
  }

  /** Lazily, because the first nearly always matches. */
  *inOrder(byHeader: string | undefined): Generator<Target> {
    if (byHeader === "position") yield this.named(byHeader);
    for (const keyword of KEYWORDS.keys()) yield this.named(keyword);

    const used = [...Object.values(this.columns).map(sourceOf), ...this.managers];
    const workerCount = this.columns.id && countDistinct(this.columns.id);
    const rank = (header: string): number => headerRank("id", header) ?? accountRank(header) ?? 1000;
    for (const column of rankColumns(this.context.table.columns, rank)) {
      if (used.includes(column) || !isKeyLike(column, workerCount)) continue;
      yield { managerBy: settingFor(column), referenceField: "handle", column };
    }
  }
}

/** A column's header as `managerBy` must give it: one headed `id` is not the keyword `id`. */
function settingFor({ header }: Column): string {
  return KEYWORDS.has(header) ? header.toUpperCase() : header;
}

function keywordInHeader(header: string): string | undefined {
  const key = headerKey(header);
  if (/mail|upn$/.test(key)) return "email";
  if (key.includes("position")) return "position";
  if (/(id|number|no)$/.test(key)) return "id";
  return /(?<!user)name$/.test(key) ? "name" : undefined;
}

function keywordByLook(references: ReadonlySet<string>): string | undefined {
  const areMost = (test: (reference: string) => boolean): boolean =>
    [...references].filter(test).length > references.size / 2;
  if (areMost(isEmail)) return "email";
  return areMost((reference) => reference.includes(" ") && !/[\d=]/.test(reference)) ? "name" : undefined;
}

/** Two columns of small numbers both match, and the wrong one gives a wrong tree without any finding. */
function noteRivalIds({ table, mapping, notes }: Context, { id }: FieldColumns, link: Resolved): void {
  if (!id || !link.hasReferences) return;
  for (const rival of rankColumns(table.columns, (header) => headerRank("id", header))) {
    if (rival === sourceOf(id) || rival.cells.every((cell, row) => cell === id.cells[row])) continue;
    if (matchedShare(referenceKeys(link.manager, mapping.noManager), rival) < link.share) continue;
    notes.push(
      `${quote(link.manager.header)} is matched to ${quote(id.header)}, but fits ${quote(rival.header)} as well. ` +
        `If it names that column, set managerBy to ${quote(settingFor(rival))} in the mapping.`,
    );
  }
}
