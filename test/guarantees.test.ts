import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../src/platform/runtime/package-root.js";

const read = (file: string) => readFileSync(join(packageRoot(), file), "utf8");

test("each test that the page of guarantees names is there", () => {
  const rows = [...read("docs/guarantees.md").matchAll(/\(\.\.\/(test\/.+?)\) *\| "(.+)" *\|$/gm)];

  expect(rows.length).toBeGreaterThan(20);
  expect(rows.filter(([, file, name]) => !read(file).includes(name)).map(([, , name]) => name)).toEqual([]);
});
