import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, test } from "vitest";
import { readAhead } from "../../../connectors/hris/read-ahead.js";

async function* counting(log, failAt = 0) {
  for (const number of [1, 2, 3]) {
    log.push(`asked for ${number}`);
    await nextTurn();
    if (number === failAt) throw new Error(`No ${number}.`);
    log.push(`got ${number}`);
    yield number;
  }
  return "end";
}

test("gives every item and the result, and is one item ahead and no more", async () => {
  const log = [];
  const items = readAhead(counting(log));

  expect(await items.next()).toEqual({ value: 1, done: false });
  for (let turn = 0; turn < 5; turn += 1) await nextTurn();

  expect(log).toEqual(["asked for 1", "got 1", "asked for 2", "got 2"]);
  expect([await items.next(), await items.next(), await items.next()]).toEqual([
    { value: 2, done: false },
    { value: 3, done: false },
    { value: "end", done: true },
  ]);
});

test("a failure ahead waits until the item before is dealt with", async () => {
  const items = readAhead(counting([], 2));

  expect((await items.next()).value).toBe(1);
  for (let turn = 0; turn < 5; turn += 1) await nextTurn();

  await expect(items.next()).rejects.toThrow("No 2.");
});

test("a reader who stops early lets the request that is under way end", async () => {
  const log = [];

  for await (const _ of readAhead(counting(log))) break;

  expect(log).toEqual(["asked for 1", "got 1", "asked for 2", "got 2"]);
});
