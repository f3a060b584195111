import { keysOf } from "../../../connectors/kind.js";
import { requireKind } from "../../../connectors/kinds.js";
import { InputError } from "../errors.js";
import { isSealed } from "../runtime/secrets.js";
import type { SourceConfig, WrittenSource } from "./source.js";

/** Stands for a stored secret, so that a source can be read, edited and sent back without it. */
// biome-ignore lint/suspicious/noTemplateCurlyInString: it has the form of a setting that names its value
export const KEPT = "${orgline:kept}";

/** As it could be written again. */
export function shownConfig({ publicOnly, confinedTo, ...config }: SourceConfig): WrittenSource {
  const shown = Object.entries(config).map(([key, value]) => [key, isSealed(value) ? KEPT : value]);
  return Object.fromEntries(shown);
}

/** The stored secrets that a source asks to keep. They go only to the addresses that they were given for. */
export function keptSecrets(written: WrittenSource, stored: SourceConfig | null | undefined): object {
  const addresses = keysOf(requireKind(written.kind), "uri");
  const isSamePlace = stored?.kind === written.kind && addresses.every((key) => stored[key] === written[key]);
  const kept = Object.keys(written).filter((key) => written[key] === KEPT);
  const lost = kept.find((key) => !isSamePlace || !isSealed(stored[key]));
  if (lost)
    throw new InputError(`No ${lost} is stored for this kind of source at this address. Give it again.`);
  return Object.fromEntries(kept.map((key) => [key, stored?.[key]]));
}
