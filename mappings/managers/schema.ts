import { z } from "zod";
import { listOf, oneOf, settings, text, wholeNumber } from "../../src/platform/schema/parts.js";

export const MANAGER_KEYWORDS = ["id", "email", "name", "position"] as const;

export type ManagerKeyword = (typeof MANAGER_KEYWORDS)[number];

const managerColumn = settings({
  /** Two headers are a given name and a family name. */
  column: z.union([text, z.tuple([text, text])], {
    error: "must be a header, or two for a name: [First Name, Last Name].",
  }),
  /** What it names, if that is not what `managerBy` says. */
  by: oneOf(MANAGER_KEYWORDS).optional(),
  /** 1, the default, is that of `columns.manager`. A higher one counts where the lower name nobody else. */
  level: wholeNumber(1, 99).optional(),
});

export const managerColumnsSchema = listOf(managerColumn);

export type ManagerColumn = z.output<typeof managerColumn>;

export const managerSourceSchema = z.union([text, listOf(text).min(1, "must name at least one source.")], {
  error: "must be the name of a source, or a list of them.",
});

export function headersIn(columns: readonly ManagerColumn[] = []): string[] {
  return columns.flatMap(({ column }) => column);
}

export function withHeaderRenamed(
  columns: readonly ManagerColumn[],
  from: string,
  to: string,
): ManagerColumn[] {
  const renamed = (header: string): string => (header === from ? to : header);
  return columns.map(({ column, ...rest }) => ({
    column: typeof column === "string" ? renamed(column) : [renamed(column[0]), renamed(column[1])],
    ...rest,
  }));
}
