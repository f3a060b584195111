import { stringify } from "csv-stringify/sync";

const COLUMNS = [
  "sa",
  "personId",
  "workerId",
  "name",
  "email",
  "title",
  "department",
  "status",
  "hireDate",
  "managerWorkerId",
];

export function membersAsCsv(members: object[], bom: boolean): string {
  return stringify(members, {
    bom,
    header: true,
    columns: COLUMNS,
    escape_formulas: true,
    // A spreadsheet set to another separator would otherwise start a new cell inside this one.
    quoted_match: /[;\t\r]/,
  });
}
