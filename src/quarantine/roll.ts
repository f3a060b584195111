import type { WorkerRecord } from "../../mappings/record.js";
import { looseKey } from "../../mappings/references.js";
import { InputError } from "../errors.js";
import type { Evidence } from "../verify/candidates.js";
import type { Claim } from "../verify/claim.js";
import { type PersonKey, personKey, workerIdOf } from "../verify/directory.js";
import { type Override, Overrides } from "../verify/overrides.js";
import { readRecords } from "../verify/reading.js";
import { labelOf, listSome } from "../verify/wording.js";
import type { NewOverride } from "./overrides.js";

/** Everyone whom a decision may name, and what their sources now say of them. */
export class Roll {
  readonly #claims: Map<PersonKey, Claim>;
  readonly #overrides: Overrides;

  constructor(
    private readonly evidence: Evidence,
    overrides: readonly Override[],
  ) {
    this.#claims = new Map(evidence.claims.map((claim) => [personKey(claim.source, claim.workerId), claim]));
    this.#overrides = new Overrides(overrides);
  }

  /** Takes a worker id, or `source:id` where two sources have that id. */
  find(text: string, among?: readonly PersonKey[]): PersonKey {
    const keys = among ?? [...this.#claims.keys()];
    const exact = keys.filter((key) => workerIdOf(key) === text || key === text);
    const matches =
      exact.length > 0 ? exact : keys.filter((key) => looseKey(workerIdOf(key)) === looseKey(text));
    const [match, rival] = matches;
    if (match && !rival) return match;
    if (match)
      throw new InputError(`"${text}" fits ${listSome(matches, String)}. Name one of them in that way.`);
    if (among)
      throw new InputError(`"${text}" is none of this finding's people: ${listSome(among, workerIdOf, 10)}.`);
    throw new InputError(`No worker has the id "${text}". \`orgline tree\` shows the ids.`);
  }

  claimOf(key: PersonKey): Claim {
    const claim = this.#claims.get(key);
    if (!claim) throw new Error(`No claim is in force for ${key}.`);
    return claim;
  }

  labelOf(key: PersonKey): string {
    return labelOf({ workerId: workerIdOf(key), name: this.#recordOf(key).name });
  }

  linkOverride(worker: PersonKey, manager: PersonKey): NewOverride {
    return { worker, kind: "manager", value: manager, against: this.#recordOf(worker).manager ?? "" };
  }

  rootOverride(worker: PersonKey, sa: string | undefined): NewOverride {
    const record = this.#recordOf(worker);
    const value = sa ?? record.sa ?? this.evidence.published.branch;
    return { worker, kind: "root", value, against: record.manager ?? "" };
  }

  #recordOf(key: PersonKey): WorkerRecord {
    const records = this.#overrides.pickRows(key, this.claimOf(key));
    const reading = readRecords(records, this.evidence.today);
    return reading.kind === "readable" ? reading.record : (records[0] ?? {});
  }
}
