import { expect, test } from "vitest";
import { findFlaws } from "../chaos/checks/tree.js";
import { rowsOfEdition, tempOf } from "../chaos/traffic/roster.js";

// The database's guards keep even a sabotaged run from showing the reader these, so they are shown here.

const membersOf = (edition: number) =>
  rowsOfEdition(edition).map(({ id, manager = null, title }) => ({
    workerId: id,
    managerWorkerId: manager,
    title,
  }));
const whole = membersOf(2);
const last = whole.length - 1;

test("the reader of the fault run passes a whole file", () => {
  expect(findFlaws(whole)).toEqual([]);
});

test.each([
  [
    "a loop",
    whole.with(last, { ...whole[last], managerWorkerId: whole[last].workerId }),
    "is not below the head",
  ],
  ["a second root", whole.with(last, { ...whole[last], managerWorkerId: null }), "is not below the head"],
  ["half a file", whole.with(1, { ...whole[1], title: membersOf(1)[1].title }), "is not as edition 2"],
  ["a leaver who stays", [...whole, { ...whole[1], workerId: tempOf(1) }], "is not as edition 2"],
  ["half a webhook", [...whole, { ...whole[1], workerId: "W1a" }], "only half of the webhook"],
])("the reader of the fault run sees %s", (_, members, flaw) => {
  expect(findFlaws(members).join()).toContain(flaw);
});
