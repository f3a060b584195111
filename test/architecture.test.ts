import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../src/runtime/package-root.js";

/** A folder may import only those after it. The list is the one in the architecture page. */
const LAYERS = [...read("docs/architecture.md").matchAll(/^\| `([\w/]+[/.]\w*)` /gm)].map(
  (row) => row[1] ?? "",
);

const imports = ["activities", "connectors", "mappings", "src", "workflows"]
  .flatMap((folder) =>
    readdirSync(join(packageRoot(), folder), { recursive: true, encoding: "utf8" }).map((name) =>
      join(folder, name),
    ),
  )
  .filter((file) => /\.tsx?$/.test(file))
  .flatMap((file) =>
    [...read(file).matchAll(/^(?:import (type )?.*|\}|export .*) from "(.+)";$|\bimport\("(.+?)"\)/gm)].map(
      (match) => {
        const name = match[2] ?? match[3] ?? "";
        const isOwn = name.startsWith(".");
        const target = isOwn ? join(dirname(file), name).replace(/\.js$/, ".ts") : name;
        return { file, target, isOwn, isType: Boolean(match[1]) };
      },
    ),
  );

function read(file: string): string {
  return readFileSync(join(packageRoot(), file), "utf8");
}

function layerOf(file: string): number {
  return LAYERS.findIndex((layer) => file.startsWith(layer));
}

function neededAtRunTime(folder: string): string[] {
  const outward = imports.filter(
    ({ file, target, isType }) => file.startsWith(folder) && !target.startsWith(folder) && !isType,
  );
  return [...new Set(outward.map(({ target }) => target))].sort();
}

test("imports run one way, through folders that the architecture page lists", () => {
  const own = imports.filter(({ isOwn }) => isOwn);

  expect(own.length).toBeGreaterThan(100);
  expect(own.filter(({ file, target }) => layerOf(file) < 0 || layerOf(target) < layerOf(file))).toEqual([]);
});

test("the verifier can do no I/O", () => {
  expect(neededAtRunTime("src/verify/")).toEqual([
    "mappings/fields.ts",
    "mappings/managers/clues.ts",
    "mappings/managers/holders.ts",
    "mappings/managers/names.ts",
    "mappings/references.ts",
    "node:crypto",
    "src/lists.ts",
    "src/wording.ts",
  ]);
});

test("workflows know their activities only by type", () => {
  expect(neededAtRunTime("workflows/")).toEqual(["@temporalio/workflow"]);
});

test("only the database folder imports the PostgreSQL driver", () => {
  const importers = imports.filter(({ target }) => /^pg\b/.test(target)).map(({ file }) => dirname(file));

  expect([...new Set(importers)].sort()).toEqual(["src/db", "src/db/backup"]);
});

test("the console takes nothing from the server but types and a few words", () => {
  const own = neededAtRunTime("src/console/").filter((target) =>
    LAYERS.some((layer) => target.startsWith(layer)),
  );

  expect(own).toEqual([
    "mappings/fields.ts",
    "src/config/attribute-text.ts",
    "src/config/withholding.ts",
    "src/reports/ids.ts",
    "src/reports/titles.ts",
    "src/tenants/names.ts",
    "src/tokens/roles.ts",
    "src/wording.ts",
  ]);
});
