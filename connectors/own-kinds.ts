import { delimiter, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "../src/platform/errors.js";
import type { Kind } from "./kind.js";

/** The kinds that the modules named in `ORGLINE_CONNECTORS` add. Each has them by name as its default export. */
export async function loadOwnKinds(modules: string, taken: string[]): Promise<Record<string, Kind>> {
  const kinds: Record<string, Kind> = {};
  for (const path of modules.split(delimiter).flatMap((one) => one.trim() || [])) {
    for (const [name, kind] of Object.entries(await importKinds(path))) {
      const fault = faultOf(name, kind, [...taken, ...Object.keys(kinds)]);
      if (fault) throw new InputError(`${path}: the kind "${name}" ${fault}`);
      kinds[name] = kind;
    }
  }
  return kinds;
}

async function importKinds(path: string): Promise<Record<string, Kind>> {
  const module = await import(pathToFileURL(resolve(path)).href).catch((error: Error) => {
    throw new InputError(
      `${path} cannot be loaded: ${error.message}\nMend it, or take it out of ORGLINE_CONNECTORS.`,
    );
  });
  const kinds = Object(module.default);
  if (Object.keys(kinds).length > 0 && !("delivery" in kinds)) return kinds;
  throw new InputError(`${path} names no kind. End it with: export default { NAME: defineKind({ … }) }`);
}

function faultOf(name: string, kind: Partial<Kind> | null, taken: string[]): string | undefined {
  if (!/^[a-z][a-z0-9-]*$/.test(name)) return "must be named with small letters, digits and hyphens.";
  if (taken.includes(name)) return "is there already. Give it another name.";
  if (!kind?.label || !kind.settings || !kind.load) return "needs a label, settings and load.";
  if (kind.delivery !== "pages" && kind.delivery !== "file") return 'needs the delivery "pages" or "file".';
  if (!("url" in kind.settings || "path" in kind.settings))
    return "needs a url or a path among its settings.";
  return undefined;
}
