import type { Mapping } from "../../mappings/schema.js";
import { checkRows } from "../../src/quarantine/reports/check.js";
import { treeOfDirectory } from "../engine/verify/fixtures.js";
import { BRANCH, writeFinding } from "../support/notation.js";
import { rosterOf } from "./fixtures.js";

/** What a first sync of these lines would publish and find. */
export async function checked(lines: string[], mapping: Mapping = {}) {
  const roster = await rosterOf(lines, mapping);
  const { report, directory } = await checkRows("roster.csv", roster, mapping, BRANCH);
  return {
    tree: treeOfDirectory(directory),
    findings: report.findings.map(writeFinding).sort(),
    messages: report.findings.map(({ message }) => message),
    notes: roster.layout.notes,
    mapping: roster.pin?.mapping as Mapping,
  };
}
