import { expect, test } from "vitest";
import { explain, explainFields, plainWords } from "../../src/quarantine/reports/explanation.js";

test.each([
  ['There is no source "hr". `orgline source list` lists them.', 'There is no source "hr".', null, null],
  [
    'a.csv, line 2: "03/04/2021" could be either.\nSet dateOrder to dmy or mdy in the mapping.',
    'a.csv, line 2: "03/04/2021" could be either.',
    "Choose the order of dates in the import's File options.",
    "dateOrder",
  ],
  [
    "a.csv: some bytes are not UTF-8 text. Save the file as UTF-8, or give --encoding windows-1252. Or set encoding in the mapping.",
    "a.csv: some bytes are not UTF-8 text.",
    "Save the file as UTF-8. Choose the file's encoding in Import.",
    "encoding",
  ],
  [
    "a.csv: the mapping turns id off, but every row needs one. Name a column as columns.id.",
    "a.csv: the mapping turns id off, but every row needs one.",
    "You can choose its column when you import the file.",
    "columns",
  ],
  [
    'There is no column "No. Give --it columns.a", which the mapping gives as columns.id. Correct the mapping.',
    'There is no column "No. Give --it columns.a", which the mapping gives as the worker id.',
    "Correct the mapping.",
    null,
  ],
  [
    'The source "hr" is paused. Resume it with `orgline source resume hr`.',
    'The source "hr" is paused.',
    "Resume it.",
    null,
  ],
  ["config.url: a is not a public address.", "Address: a is not a public address.", null, null],
  [
    'There is no SA "x". This tenant has "y".',
    'There is no Serviced Account "x". This organisation has "y".',
    null,
    null,
  ],
  [
    'It may now be "State". If so, accept that with: orgline source mapping hr --set columns.status=State',
    'It may now be "State".',
    "If so, you can change how it is read in Import, or in the source's mapping.",
    null,
  ],
])("an error has its cause and its remedy apart: %s", (message, cause, remedy, setting) => {
  expect(explain(message)).toEqual({ cause, remedy, setting });
});

test.each([
  ["Give them a manager, or set extraRoots: attach in the mapping.", "Give them a manager."],
  ["Correct it, or change transforms.id in the mapping.", "Correct it."],
  [
    "If that is wrong, set managerSource in the mapping.",
    "If that is wrong, an admin can say which source lists the managers, in the source's mapping.",
  ],
  [
    "Set managerSource in the mapping to the one that is meant, or give the manager's email.",
    "Give the manager's email. An admin can say which source lists the managers, in the source's mapping.",
  ],
  [
    "Add that column, or give this file a mapping with managerColumns: [].",
    "Add that column. An admin can choose which columns name the manager, in the source's mapping.",
  ],
  [
    "If the ids name posts, set ids: posts in the mapping.",
    "If the ids name posts, an admin can change that in the source's mapping.",
  ],
  [
    "Name one as columns.id in the mapping, or set headerLine if these are not the headers.",
    "Check the columns, and the header line in the import's File options.",
  ],
  ["`orgline source resume hr` ends its pause.", ""],
  ["Export it again.", "Export it again."],
])("a remedy or a note names no command and no key: %s", (text, shown) => {
  expect(plainWords(text)).toBe(shown);
});

test.each([
  ["reading.headerLine", "must be a whole number.", "Header line must be a whole number."],
  ["reading.columns.id", "must not be blank.", "The column for the worker id must not be blank."],
  ["mapping.transforms.id.0", "must be an object.", 'The setting "transforms.id.0" must be an object.'],
  ["metrics.0.value", "Invalid input", "Value: Invalid input."],
])("the field %s is named in words", (field, detail, cause) => {
  expect(explainFields([{ field, detail }]).cause).toBe(cause);
});
