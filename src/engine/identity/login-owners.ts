import { nameKey } from "../../../mappings/managers/names.js";
import { groupBy } from "../../platform/lists.js";
import { hasName, namesDisagree } from "../claims/same-person.js";
import { type ClaimHistory, valuesEverStated } from "../claims/statements.js";
import { type PersonKey, personKey, sourceOf } from "../verify/directory.js";
import { isLogin } from "../verify/precedence.js";
import { type Holder, holderOf, type Present } from "./holder.js";
import type { Identities, IdentityLink } from "./identities.js";

type Among = "listings" | "logins";

/** Finds whose a log-in is. One that is nobody's makes a new person, so it is a leaver's unless its name or subject differs. */
export class LoginOwners {
  readonly #claims: Map<PersonKey, ClaimHistory>;
  /** Who has ever had the address of one of the log-ins. */
  readonly #byEmail = new Map<string, ClaimHistory[]>();

  constructor(
    claims: readonly ClaimHistory[],
    logins: readonly ClaimHistory[],
    private readonly identities: Identities,
    private readonly present: Present,
  ) {
    this.#claims = new Map(claims.map((claim) => [claim.key, claim]));
    for (const email of logins.flatMap(emailsOf)) this.#byEmail.set(email, []);
    for (const claim of claims) {
      for (const email of emailsOf(claim)) this.#byEmail.get(email)?.push(claim);
    }
  }

  find(login: ClaimHistory, among: Among): Pick<IdentityLink, "other" | "basis"> | undefined {
    const { identities } = this;
    const fits = (other: PersonKey): boolean =>
      this.#isLogin(other) === (among === "logins") &&
      identities.personOf(other) !== identities.personOf(login.key) &&
      !identities.areDistinct(login.key, other);

    const sameId = this.#sourcesSharingIdsWith(login).map((source) => personKey(source, login.workerId));
    const byId = sameId.find((other) => this.#claims.has(other) && fits(other));
    if (byId) return { other: byId, basis: "id" };

    const own = holderOf(login, this.present);
    const holders = this.#holdersOf(own, login).filter(
      (holder) => fits(holder.key) && this.#mayShareEmail(login, holder.key) && this.#mayBe(own, holder),
    );
    const other = this.#chooseAmong(holders, own);
    return other ? { other, basis: "email" } : undefined;
  }

  /** What other sources than log-ins say of a person. */
  listingsOf(alias: PersonKey): ClaimHistory[] {
    const aliases = this.identities.aliasesOf(alias).filter((key) => !this.#isLogin(key));
    return aliases.flatMap((key) => this.#claims.get(key) ?? []);
  }

  /** HR often clears a leaver's address, so any that they had counts against a log-in after they left. */
  #holdersOf({ email = "" }: Holder, login: ClaimHistory): Holder[] {
    const firstDay = this.present.calendar.dateOf(login.statements[0]?.from ?? this.present.now);
    return (this.#byEmail.get(email) ?? [])
      .map((claim) => holderOf(claim, this.present))
      .filter((holder) => holder.email === email || (holder.hasLeft && holder.lastSeen <= firstDay));
  }

  #mayShareEmail(login: ClaimHistory, other: PersonKey): boolean {
    const sharing = this.#sourcesSharingIdsWith(login);
    const listings = this.listingsOf(other);
    // Within one id space, another id is another person.
    if (listings.some(({ source, workerId }) => sharing.includes(source) && workerId !== login.workerId))
      return false;
    return listings.length > 0 || sourceOf(other) !== login.source;
  }

  /** A second subject is the same person's only while they are present, and on the evidence of a name. */
  #mayBe(login: Holder, { key }: Holder): boolean {
    const known = this.identities.aliasesOf(key).flatMap((alias) => this.#claims.get(alias) ?? []);
    const records = known.map((claim) => holderOf(claim, this.present));
    const hasLeft = records[0]?.hasLeft ?? false;
    const hasSubject = records.some(({ source }) => source === login.source);
    if (hasSubject && (hasLeft || !hasName(login))) return false;
    const named = records.filter(hasName);
    return named.length === 0 || named.some((record) => !namesDisagree(login, record));
  }

  /** A namesake before the others, and then the one who is present, or else the last to leave. */
  #chooseAmong(holders: Holder[], { name }: Holder): PersonKey | undefined {
    const namesakes = holders.filter((holder) => name && nameKey(holder.name ?? "") === nameKey(name));
    const people = groupBy(namesakes.length > 0 ? namesakes : holders, ({ key }) =>
      this.identities.personOf(key),
    );
    const standings = [...people.keys()].sort().flatMap((key) => {
      const claim = this.#claims.get(key);
      return claim ? holderOf(claim, this.present) : [];
    });
    const present = standings.filter(({ hasLeft }) => !hasLeft);
    if (present.length > 0) return present.length === 1 ? present[0]?.key : undefined;
    return standings.sort((a, b) => a.lastSeen.localeCompare(b.lastSeen, "en")).at(-1)?.key;
  }

  #sourcesSharingIdsWith({ source }: ClaimHistory): string[] {
    const { sources } = this.identities;
    const idSpace = sources.get(source)?.idSpace;
    return [...sources.keys()].filter((other) => idSpace && sources.get(other)?.idSpace === idSpace);
  }

  #isLogin(alias: PersonKey): boolean {
    return isLogin(this.identities.sources, sourceOf(alias));
  }
}

function emailsOf(claim: ClaimHistory): string[] {
  return valuesEverStated(claim).flatMap(({ email }) => email?.toLowerCase() ?? []);
}
