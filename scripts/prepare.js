// npm runs this after an install, so that `npx orgline` works in a clone.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { buildIfNeeded } from "./set-up.js";
import { isBuilt, ROOT } from "./source-state.js";

if (existsSync(join(ROOT, "node_modules/typescript"))) {
  buildIfNeeded();
} else if (!isBuilt()) {
  console.error("Orgline was not built, because its development dependencies are missing. Run `npm start`.");
}
