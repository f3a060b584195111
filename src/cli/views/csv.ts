import { toCsv } from "../../quarantine/reports/csv.js";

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
  "source",
  "managerPersonId",
];

export function membersAsCsv(members: object[], bom: boolean): string {
  return toCsv(members, COLUMNS, bom);
}
