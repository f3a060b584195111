import { type Evidence, gatherWorkers } from "./candidates.js";
import type { PersonKey } from "./directory.js";
import { resolveLinks } from "./links.js";
import type { FirmRoots } from "./logins.js";
import { type Override, Overrides } from "./overrides.js";
import { placeWorkers } from "./placement.js";
import { isLogin } from "./precedence.js";

const NONE: FirmRoots = new Map();

/** Places everyone as if nobody had logged in, to see whom the stronger sources have as roots. */
export function findFirmRoots(evidence: Evidence, manualClaims: readonly Override[]): FirmRoots {
  const { published, rules } = evidence;
  const claims = evidence.claims.filter(({ source }) => !isLogin(rules.sources, source));
  if (claims.length === evidence.claims.length) return NONE;

  const stronger = { ...evidence, claims };
  const overrides = new Overrides(manualClaims);
  const workers = gatherWorkers(stronger, overrides);
  resolveLinks(workers, overrides, stronger, NONE);

  const roots = new Map<string, PersonKey>();
  for (const { sa, root, candidates } of placeWorkers(workers, published, NONE).plans) {
    if (!root) continue;
    // Being the only person whom they list is no reason to take the place of a root.
    const headsSomebody = candidates.some(({ worker, heads }) => worker === root && heads > 0);
    if (headsSomebody || root.key === published.accounts.get(sa)?.root) roots.set(sa, root.key);
  }
  return roots;
}
