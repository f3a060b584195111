import { type Queryable, selectAll, selectOne, type Transaction } from "../../platform/db/database.js";
import { InputError, NotFoundError } from "../../platform/errors.js";

/** An organisation record. */
export interface Anchor {
  id: number;
  name: string;
  parentId: number;
  /** The SA that it is the anchor of, if any. */
  sa: string | null;
  /** The anchor of that SA's parent. */
  mirroredParentId: number | null;
  hasDrifted: boolean;
}

export function listAnchors(db: Queryable, tenantId: number): Promise<Anchor[]> {
  return selectAll<Anchor>(
    db,
    `select anchors.id, anchors.name, anchors.parent_id as "parentId", account.name as sa,
            parent.anchor_id as "mirroredParentId",
            account.id is not null and anchors.parent_id is distinct from parent.anchor_id as "hasDrifted"
     from anchors
     left join accounts as account on account.anchor_id = anchors.id
     left join accounts as parent on parent.id = account.parent_id
     where anchors.tenant_id = $1
     order by anchors.id`,
    [tenantId],
  );
}

/** By name, or else by id. One of another tenant is not there. */
export async function requireAnchor(db: Queryable, tenantId: number, nameOrId: string): Promise<Anchor> {
  const anchors = await listAnchors(db, tenantId);
  const [named, rival] = anchors.filter(({ name }) => name === nameOrId);
  if (named && rival) {
    throw new InputError(
      `Several anchors are called "${nameOrId}". Give an id, such as ${named.id} or ${rival.id}.`,
    );
  }
  const anchor = named ?? anchors.find(({ id }) => String(id) === nameOrId);
  if (anchor) return anchor;
  throw new NotFoundError(`This tenant has no anchor "${nameOrId}". \`orgline anchor list\` lists them.`);
}

export async function insertAnchor(
  tx: Transaction,
  tenantId: number,
  name: string,
  parentId: number,
): Promise<number> {
  const sql = "insert into anchors (tenant_id, name, parent_id) values ($1, $2, $3) returning id";
  return (await selectOne<{ id: number }>(tx, sql, [tenantId, name, parentId])).id;
}

export async function setAnchorParent(tx: Transaction, id: number, parentId: number): Promise<void> {
  await tx.query("update anchors set parent_id = $2 where id = $1", [id, parentId]);
}

/** The SAs whose anchor is not under the anchor of their parent. */
export async function listDrifted(db: Queryable, tenantId: number): Promise<string[]> {
  return (await listAnchors(db, tenantId)).flatMap(({ sa, hasDrifted }) => (hasDrifted && sa) || []);
}
