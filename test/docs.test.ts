import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { readSettings } from "../src/platform/runtime/settings.js";

const inDocs = readdirSync("docs", { recursive: true, encoding: "utf8" }).filter((name) =>
  name.endsWith(".md"),
);
const pages = ["README.md", "CHANGELOG.md", "CONTRIBUTING.md", ...inDocs.map((name) => join("docs", name))];

const links = pages.flatMap((page) =>
  [...readFileSync(page, "utf8").matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].map(
    ([, path, anchor]) => ({
      page,
      target: path ? join(dirname(page), path) : page,
      anchor,
    }),
  ),
);

function anchorsOf(page: string): string[] {
  return [...readFileSync(page, "utf8").matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

test("every link leads to a file and a heading that are there, and some link to every page", () => {
  const broken = links.filter(
    ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  const orphans = pages.slice(1).filter((page) => !links.some(({ target }) => target === page));

  expect([broken, orphans]).toEqual([[], []]);
});

test("every setting of a process is in the reference", () => {
  const page = readFileSync("docs/reference/environment.md", "utf8");
  // The page covers the `_DATA` forms in a sentence, and Orgline sets the last for itself.
  const names = Object.keys(readSettings({}).variables).filter(
    (name) => !/_DATA$|BACKGROUND_WORKER/.test(name),
  );

  expect(names.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
