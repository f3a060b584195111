import { DAWN, type Instant } from "../../platform/time/instant.js";
import type { Verdict } from "../verify/verify.js";

// While no root can be chosen, an SA keeps its old one, and moves within or into it wait without a
// finding of their own. Whatever ends that frees them all, so it cannot be verified among a few.

/** By SA: when it was last frozen with a root. */
export type FrozenUntil = ReadonlyMap<string, Instant>;

export function frozenIn({ findings, directory }: Verdict): string[] {
  return findings.flatMap(({ code, sa = "" }) =>
    code === "no_root" && directory.accounts.get(sa)?.root ? sa : [],
  );
}

export function frozenSince(frozenUntil: FrozenUntil, since: Instant): string[] {
  return [...frozenUntil].filter(([, until]) => until >= since).map(([sa]) => sa);
}

/** What is stored, once these SAs are derived afresh from an instant on. */
export function refreeze(
  stored: FrozenUntil,
  derived: FrozenUntil,
  sas: Iterable<string>,
  since: Instant,
): FrozenUntil {
  const frozenUntil = new Map(stored);
  for (const sa of sas) frozenUntil.set(sa, derived.get(sa) ?? Math.min(stored.get(sa) ?? DAWN, since));
  return frozenUntil;
}
