import type { Column } from "../../connectors/connector.js";
import { type Context, findColumn, missingColumn, rankColumns, sourceOf } from "../detect/context.js";
import { accountRank, headerRank } from "../detect/headers.js";
import { countDistinct, fullNames, isKeyLike } from "../detect/matching.js";
import { hasValues, mostly } from "../detect/value-checks.js";
import type { ReferenceField } from "../record.js";
import { MANAGER_KEYWORDS, type ManagerKeyword } from "./schema.js";

export const FIELD_OF_KEYWORD = {
  id: "id",
  email: "email",
  name: "name",
  position: "positionId",
} as const satisfies Record<ManagerKeyword, ReferenceField>;

export function isKeyword(managerBy: string): managerBy is ManagerKeyword {
  return (MANAGER_KEYWORDS as readonly string[]).includes(managerBy);
}

/** What manager references name. */
export interface Target {
  managerBy: string;
  referenceField: ReferenceField;
  /** Missing when the file does not carry it. */
  column?: Column;
}

/** The things that a file's manager references could name. */
export class Targets {
  readonly stated?: Target;
  readonly ofPreset?: Target;
  readonly #named = new Map<string, Target>();

  constructor(
    private readonly context: Context,
    private readonly managers: readonly Column[],
  ) {
    const { table, mapping, preset, partial } = context;
    if (mapping.managerBy !== undefined) {
      this.stated = this.named(mapping.managerBy);
      // Addresses and names may be those of another source, so the file need have none of its own.
      const isNeeded =
        !partial && managers.length > 0 && !["email", "name"].includes(this.stated.referenceField);
      if (!this.stated.column && isNeeded) throw missingColumn(table, mapping.managerBy, "managerBy");
    }
    const target = preset.managerBy === undefined ? undefined : this.named(preset.managerBy);
    if (target?.column || partial) this.ofPreset = target;
  }

  named(managerBy: string): Target {
    const target = this.#named.get(managerBy) ?? this.#find(managerBy);
    this.#named.set(managerBy, target);
    return target;
  }

  /** For references that match nobody here. */
  byLook(keyword: string): Target {
    const target = this.named(keyword);
    if (target.column && target.column === this.context.columns.id) return this.named("id");
    return target.column || this.context.partial || keyword !== "position" ? target : this.named("id");
  }

  /** Lazily, because the first nearly always matches. A column that repeats is no key. */
  *inOrder(isHeadedPosition: boolean): Generator<Target> {
    const { table, columns } = this.context;
    const position = this.named("position");
    if (isHeadedPosition) yield position;
    // A whole distinguished name tells namesakes apart, which the name in it does not.
    const distinguished = table.columns.filter(
      (column) => !this.managers.includes(column) && holdsDistinguishedNames(column),
    );
    yield* rankColumns(distinguished, () => 0).map((column) => this.named(settingFor(column)));
    yield* ["id", "email", "name"].map((keyword) => this.named(keyword));
    if (!isHeadedPosition && position.column && this.#tellsWorkersApart(position.column)) yield position;

    const used = [...Object.values(columns).flatMap((one) => (one ? sourceOf(one) : [])), ...this.managers];
    const workerCount = columns.id && countDistinct(columns.id);
    const rank = (header: string): number => headerRank("id", header) ?? accountRank(header) ?? 1000;
    for (const column of rankColumns(table.columns, rank)) {
      if (!used.includes(column) && isKeyLike(column, workerCount)) yield this.named(settingFor(column));
    }
  }

  /** Among the workers who have a value in it. */
  #tellsWorkersApart({ header, cells }: Column): boolean {
    const ids = this.context.columns.id?.cells.filter((_, row) => cells[row] !== "");
    return isKeyLike({ header, cells: cells.filter(Boolean) }, ids && new Set(ids).size);
  }

  #find(managerBy: string): Target {
    const { table, columns } = this.context;
    if (isKeyword(managerBy)) {
      const referenceField = FIELD_OF_KEYWORD[managerBy];
      const column = referenceField === "name" ? fullNames(columns) : columns[referenceField];
      return { managerBy, referenceField, column };
    }
    const column = findColumn(table, managerBy);
    for (const keyword of MANAGER_KEYWORDS) {
      const own = columns[FIELD_OF_KEYWORD[keyword]];
      const isThatField = column ? own && column === sourceOf(own) : keyword === managerBy.toLowerCase();
      if (isThatField) return this.named(keyword);
    }
    return { managerBy: column ? settingFor(column) : managerBy, referenceField: "handle", column };
  }
}

function holdsDistinguishedNames(column: Column): boolean {
  return hasValues(column) && mostly(column, (cell) => cell.includes("=")) && isKeyLike(column);
}

/** A column's header as `managerBy` must give it: one headed `id` is not the keyword `id`. */
export function settingFor({ header }: Column): string {
  return isKeyword(header) ? header.toUpperCase() : header;
}
