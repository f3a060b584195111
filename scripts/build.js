// Compiles the source into dist/, with the files that it reads at run time, the console and the workflow bundle.
import { execFileSync } from "node:child_process";
import { cpSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { bundleWorkflowCode, DefaultLogger } from "@temporalio/worker";
import { build as buildConsole } from "vite";
import { hashSource, markBuilt, ROOT } from "./source-state.js";

const ASSETS = ["src/platform/db/migrations", "mappings/presets"];

process.chdir(ROOT);
// Taken first, so that a file edited during the build counts as changed.
const sourceHash = hashSource();
rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });

for (const path of ASSETS) cpSync(path, `dist/${path}`, { recursive: true });

await buildConsole({ root: "src/console", logLevel: "warn" });

const { code } = await bundleWorkflowCode({
  workflowsPath: fileURLToPath(new URL("../dist/workflows/index.js", import.meta.url)),
  logger: new DefaultLogger("ERROR"),
});
writeFileSync("dist/workflows/bundle.js", code);
markBuilt(sourceHash);
