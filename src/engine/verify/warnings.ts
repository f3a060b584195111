import type { Fault } from "../../../mappings/record.js";
import { groupBy } from "../../platform/lists.js";
import { labelOf, listSome, people, plural } from "../../platform/wording.js";
import { createFinding, type Finding } from "./finding.js";
import { type Alias, recordOf } from "./merge.js";
import { aliasesOf, inKeyOrder, keysOf, nameSome, type Worker } from "./worker.js";

// A warning that many rows share is one finding.

export function warnOfFaults(workers: readonly Worker[]): Finding[] {
  const faultsOf = (alias: Alias): Fault[] | undefined => recordOf(alias)?.faults;
  const faulty = workers.filter((worker) => worker.employed && aliasesOf(worker).some(faultsOf));
  const faults = inKeyOrder(faulty).flatMap((worker) =>
    aliasesOf(worker).flatMap((alias) => (faultsOf(alias) ?? []).map((fault) => ({ worker, alias, fault }))),
  );

  const groups = groupBy(faults, ({ alias, fault }) => `${alias.claim.source}:${fault.code}:${fault.field}`);
  return [...groups].map(([subject, group]) => {
    const { worker, alias, fault } = group[0] as (typeof group)[number];
    const others = group.length > 1 ? `, and likewise for ${plural(group.length - 1, "other")}` : "";
    const isKept = fault.code === "missing_field" && fault.field in (recordOf(alias) ?? {});
    return createFinding({
      code: fault.code,
      subject,
      workers: keysOf(group.map((entry) => entry.worker)),
      aliases: group.some((entry) => entry.worker.aliases)
        ? group.map(({ alias }) => alias.claim.key)
        : undefined,
      message: isKept
        ? `In the source "${alias.claim.source}", ${fault.problem}. The last good values stay, for ${people(group.length)}.`
        : `For ${labelOf(worker)}, ${fault.problem}${others}. The field is left empty.`,
      remedy: fault.remedy,
    });
  });
}

export function warnOfSharedEmails(workers: readonly Worker[], sources: Iterable<string>): Finding[] {
  const employed = workers.filter((worker) => worker.employed);
  return [...sources].flatMap((source) => {
    const emailOf = (worker: Worker): string | undefined => {
      const alias = aliasesOf(worker).find(({ claim }) => claim.source === source);
      return alias && recordOf(alias)?.email?.toLowerCase();
    };
    const repeated = findRepeated(employed.map(emailOf));
    if (repeated.size === 0) return [];
    const shared = [...repeated].sort();
    const sharers = employed.filter((worker) => repeated.has(emailOf(worker) ?? ""));
    return createFinding({
      code: "duplicate_email",
      subject: source,
      workers: keysOf(sharers),
      message: `${people(sharers.length)} share an email address with someone else: ${listSome(shared, String)}.`,
      remedy: "Nothing, if these are shared mailboxes: each worker id stays a person of its own.",
    });
  });
}

function findRepeated(texts: (string | undefined)[]): Set<string> {
  const seen = new Set<string>();
  const repeated = new Set<string>();
  for (const text of texts) {
    if (text) (seen.has(text) ? repeated : seen).add(text);
  }
  return repeated;
}

export function warnOfAttached(sa: string, attached: Worker[], root: Worker): Finding[] {
  if (attached.length === 0) return [];
  const verbs = attached.length === 1 ? ["has", "goes"] : ["have", "go"];
  return [
    createFinding({
      code: "attached",
      subject: sa,
      workers: keysOf(attached),
      sa,
      message: `${nameSome(attached)} ${verbs[0]} no manager in "${sa}", and so ${verbs[1]} under ${labelOf(root)}.`,
      remedy: "If that is wrong, give them a manager in the same SA.",
    }),
  ];
}
