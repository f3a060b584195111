// Who someone is whom an OIDC provider vouches for. An address finds the person once; the subject is then theirs.

import { createHmac } from "node:crypto";
import type { Identity } from "../../../connectors/login/protocol.js";
import { HAS_ACCESS } from "../../directory/people/cards.js";
import { Marker } from "../../directory/persons/erasure-marks.js";
import { hasName, namesDisagree } from "../../engine/claims/same-person.js";
import { selectAll, selectOne, type Transaction } from "../../platform/db/database.js";
import { IS_PRESENT } from "../../platform/db/instants.js";
import { openKeyring } from "../../platform/keys/keyring.js";

export interface SignIn {
  /** Undefined if Orgline cannot tell, and null if no feed lists them. */
  personId: string | null | undefined;
  /** Nobody else has had the address, so a role that is listed for it is meant for them. */
  ownsEmail: boolean;
}

/** Someone who has an address, or has had it. */
interface Holder {
  personId: string;
  name: string | undefined;
  /** They are employed, and it is their address today. */
  isPresent: boolean;
  hasLeft: boolean;
  hasAccess: boolean;
}

/** A subject that has signed in or logged in before. */
interface Account {
  isOwn: boolean;
  personId: string | null;
  hasAddress: boolean;
  /** Its person has left since, so a rehire may come with another. */
  isSpent: boolean;
}

export class SignIns {
  private constructor(
    private readonly tx: Transaction,
    private readonly identity: Identity,
    private readonly source: { id: number; tenantId: number },
    private readonly hashes: { issuer: Buffer; subject: Buffer; address: Buffer; erased: string },
  ) {}

  /** Sign-ins with one address take turns, so that two subjects cannot both be the first. */
  static async open(tx: Transaction, sourceId: number, identity: Identity): Promise<SignIns> {
    const source = await selectOne<{ id: number; tenantId: number; issuer: string }>(
      tx,
      `select id, tenant_id as "tenantId", coalesce(config ->> 'url', '') as issuer
       from sources, pg_advisory_xact_lock(hashtext('orgline sign-ins'), hashtext(lower($2)))
       where id = $1`,
      [sourceId, identity.email],
    );
    const keys = await openKeyring(tx);
    const hash = (text: string): Buffer =>
      createHmac("sha256", keys.marks).update(`${sourceId} ${text}`).digest();
    return new SignIns(tx, identity, source, {
      issuer: hash(source.issuer),
      subject: hash(identity.id),
      address: hash(identity.email.toLowerCase()),
      erased: new Marker(keys, source.tenantId).ofReference(identity.email),
    });
  }

  /** `isNamed`: an admin has listed the subject itself, which settles any doubt about other subjects. */
  async identify(isNamed: boolean): Promise<SignIn> {
    const holders = await this.#listHolders();
    const accounts = await this.#listAccounts(holders);
    const own = accounts.filter(({ isOwn }) => isOwn);
    const rivals = accounts.filter(({ isOwn }) => !isOwn);
    const wasErased = await this.#wasErased();
    const bound = own.find(({ personId }) => personId)?.personId;
    const personId = bound ?? this.#findPerson(holders, rivals, { isNamed, wasErased });
    // A wrong file that gives their address to somebody else must not take their role.
    if (own.some(({ hasAddress }) => hasAddress)) return { personId, ownsEmail: true };

    // A rehire under another worker id is two records of one human.
    const isThem = (holder: Holder): boolean =>
      holder.personId === personId || (holder.hasLeft && this.#hasNameOf(holder));
    const isOthers = rivals.some((rival) => rival.hasAddress && (!personId || rival.personId !== personId));
    return { personId, ownsEmail: holders.every(isThem) && !isOthers && !wasErased };
  }

  /** A subject that has used an address of somebody else's has no claim on it. */
  async remember({ personId, ownsEmail }: SignIn): Promise<void> {
    const { source, hashes } = this;
    await this.tx.query(
      `insert into sign_ins (source_id, issuer, subject, address, person_id)
       values ($1, $2, $3, $4, $5)
       on conflict (source_id, issuer, subject, address) do update set person_id = $5, signed_in_at = default`,
      [source.id, hashes.issuer, hashes.subject, ownsEmail ? hashes.address : Buffer.alloc(0), personId],
    );
  }

  /** For a subject that belongs to nobody yet. */
  #findPerson(
    holders: Holder[],
    rivals: Account[],
    { isNamed, wasErased }: { isNamed: boolean; wasErased: boolean },
  ): SignIn["personId"] {
    const isTaken = (holder: Holder): boolean =>
      rivals.some(({ personId, isSpent }) => personId === holder.personId && (holder.hasLeft || !isSpent));
    const isShared = holders.filter(({ isPresent }) => isPresent).length > 1;
    const found = this.#chooseAmong(holders);
    if (found) return isNamed || !(isShared || isTaken(found)) ? found.personId : undefined;
    // They may be the leaver under another name, unless the leaver is known by another subject.
    const mayBeOut = wasErased || holders.some((holder) => !holder.hasAccess && !isTaken(holder));
    return !mayBeOut && (isNamed || holders.length === 0) ? null : undefined;
  }

  /** It takes a name to find someone by a former address, or among several. In doubt it is a leaver's. */
  #chooseAmong(holders: Holder[]): Holder | undefined {
    const fitting = holders.filter((holder) =>
      holder.isPresent || !holder.hasAccess ? !namesDisagree(this.identity, holder) : this.#hasNameOf(holder),
    );
    if (fitting.length < 2) return fitting[0];
    const [named, another] = fitting.filter((holder) => holder.isPresent && this.#hasNameOf(holder));
    return named && !another ? named : fitting.find(({ hasLeft }) => hasLeft);
  }

  #hasNameOf(holder: Holder): boolean {
    return hasName(this.identity) && hasName(holder) && !namesDisagree(this.identity, holder);
  }

  /** HR often clears a leaver's address, so every version counts, superseded ones too. */
  async #listHolders(): Promise<Holder[]> {
    const rows = await selectAll<Omit<Holder, "name"> & { name: string | null }>(
      this.tx,
      `select id as "personId", name, status = 'terminated' as "hasLeft",
              is_present and ${HAS_ACCESS} as "hasAccess",
              (is_present and status <> 'terminated' and lower(email) = lower($2)) is true as "isPresent"
       from (
         select distinct person_of(person_id) as id
         from person_versions
         where tenant_id = $1 and lower(email) = lower($2)
       ) as holder,
       lateral (
         select name, email, status, ${IS_PRESENT} as is_present
         from person_versions
         where tenant_id = $1 and person_id = holder.id and recorded_to is null
         order by is_present desc, valid_from
         limit 1
       ) as version`,
      [this.source.tenantId, this.identity.email],
    );
    return rows.map((row) => ({ ...row, name: row.name ?? undefined }));
  }

  /** This subject's, and those of other subjects that have used the address or belong to one of its holders. */
  #listAccounts(holders: Holder[]): Promise<Account[]> {
    const { source, hashes } = this;
    return selectAll<Account>(
      this.tx,
      `with held as (select unnest(aliases_of(id)) as id from unnest($6::uuid[]) as id)
       select subject = $3 as "isOwn", person_of(person_id) as "personId", address = $4 as "hasAddress",
              has_left_since($5, person_id, signed_in_at, tenant_time($5, now()), tenant_time($5, now())) as "isSpent"
       from sign_ins
       where source_id = $1 and issuer = $2
         and (subject = $3 or address = $4 or person_id = any (array(select id from held)))
       union all
       select worker_id = $7, person_of(id), false, false
       from persons
       where source_id = $1 and (worker_id = $7 or id = any (array(select id from held)))`,
      [
        ...[source.id, hashes.issuer, hashes.subject, hashes.address, source.tenantId],
        holders.map(({ personId }) => personId),
        this.identity.id,
      ],
    );
  }

  async #wasErased(): Promise<boolean> {
    const sql =
      "select from erasures join erasure_marks on erasure_id = id where tenant_id = $1 and mark = $2";
    return (await selectAll(this.tx, sql, [this.source.tenantId, this.hashes.erased])).length > 0;
  }
}
