import { InputError } from "../../src/platform/errors.js";
import type { Employee } from "./shapes.js";

/** Without one of these, a sync would change the tree or who is who. */
const NEEDED = [
  "firstName",
  "lastName",
  "workEmail",
  "supervisorEId",
  "status",
  "hireDate",
  "terminationDate",
];
const OF_THE_JOB = ["jobTitle", "department", "location", "employmentHistoryStatus"];
const FOR_MAPPINGS = ["employeeNumber", "preferredName", "division"];

export const ALL_FIELDS = ["id", ...NEEDED, ...OF_THE_JOB, ...FOR_MAPPINGS];

/**
 * BambooHR leaves out a field that is unknown or forbidden, and still answers 200. This throws if it is
 * needed or was `added` by the user, and otherwise gives a sentence for the report.
 */
export function checkFields(employees: Employee[], added: string[]): string | undefined {
  if (employees.length === 0) return undefined;
  const isLeftOut = (field: string): boolean => !employees.some((employee) => field in employee);
  const needed = [...NEEDED, ...added].filter(isLeftOut);
  if (needed.length > 0) {
    throw new InputError(
      `BambooHR's reply lacks ${needed.join(", ")}. ` +
        "Let the owner of the API key see every such field, and check the spelling of those under fields.",
    );
  }
  const blank = OF_THE_JOB.filter(isLeftOut);
  if (blank.length === 0) return undefined;
  return `The owner of the API key may not see ${blank.join(", ")}, which is therefore blank for everyone.`;
}
