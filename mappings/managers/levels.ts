import type { Column } from "../../connectors/connector.js";
import { groupBy } from "../../src/platform/lists.js";
import { type Context, findColumn } from "../detect/context.js";
import type { Candidate } from "./candidates.js";
import type { ManagerKeyword } from "./schema.js";

/** One of the mapping's manager columns, as the file has it. */
export interface LevelColumn extends Pick<Candidate, "parts"> {
  by?: ManagerKeyword;
  level: number;
}

export function managerColumnsOf(context: Context): Column[] {
  return managerLevelsOf(context).flatMap((level) => level.flatMap(({ parts }) => parts));
}

/** The manager columns that the file has, by level and the nearest first. The main column leads its level. */
export function managerLevelsOf({ table, mapping, columns }: Context): LevelColumn[][] {
  const further = (mapping.managerColumns ?? []).flatMap(({ column, by, level = 1 }): LevelColumn[] => {
    const parts = [column].flat().map((header) => findColumn(table, header));
    return parts.every(Boolean) ? [{ parts: parts as LevelColumn["parts"], by, level }] : [];
  });
  const main = columns.manager;
  const listed = further.find(({ parts }) => main && parts.includes(main));
  const first: LevelColumn[] = listed ? [listed] : main ? [{ parts: [main], level: 1 }] : [];
  const all = [...first, ...further.filter((one) => one !== listed)];
  return [
    ...groupBy(
      all.toSorted((one, other) => one.level - other.level),
      ({ level }) => level,
    ).values(),
  ];
}
