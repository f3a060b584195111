import { expect, test } from "vitest";
import { plainly } from "../src/reports/plain-words.js";

test.each([
  ["Give them a manager, or set extraRoots: attach in the mapping.", "Give them a manager."],
  ["Correct it, or change transforms.id in the mapping.", "Correct it."],
  ['There is no source "hr". `orgline source list` lists them.', 'There is no source "hr".'],
  [
    'a.csv, line 2: "03/04/2021" could be either.\nSet dateOrder to dmy or mdy in the mapping.',
    'a.csv, line 2: "03/04/2021" could be either. Choose the order of dates in the import\'s File options.',
  ],
  ["`orgline source resume hr` ends its pause.", "`orgline source resume hr` ends its pause."],
  ["config.url: a is not a public address.", "a is not a public address."],
  [
    'There is no SA "x". This tenant has "y".',
    'There is no Serviced Account "x". This organisation has "y".',
  ],
  [
    'It may now be "State". If so, accept that with: orgline source mapping hr --set columns.status=State',
    'It may now be "State". You can change how it is read in Import, or in the source\'s mapping.',
  ],
  ["Export it again.", "Export it again."],
])("%s", (message, shown) => {
  expect(plainly(message)).toBe(shown);
});
