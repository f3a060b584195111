const BOTH_TIMES = `
  tstzrange(valid_from, valid_to) as valid,
  tstzrange(recorded_from, recorded_to) as recorded`;

/** A version that was superseded as it was recorded never held. */
const EVER_BELIEVED = "recorded_to is distinct from recorded_from";

/**
 * All that was ever believed of the tenant `$1`. Each version is a rectangle of `valid` and `recorded`
 * time, and two versions hold together only where both ranges overlap.
 */
export const HISTORY = `
  with member as not materialized (
    select *, ${BOTH_TIMES}
    from membership_versions
    where ${EVER_BELIEVED} and sa_id in (select id from accounts where tenant_id = $1)
  ),
  person as not materialized (
    select *, ${BOTH_TIMES}
    from person_versions
    where ${EVER_BELIEVED} and tenant_id = $1
  ),
  manages as not materialized (
    select *, ${BOTH_TIMES}
    from manages_versions
    where ${EVER_BELIEVED} and tenant_id = $1
  )`;

/** Some rows of the history. */
export interface Versions {
  /** A table of `HISTORY`, or a subquery of one in brackets. */
  rows: string;
  /** With `person_id`, the column that says what a row is a version of. */
  scope: "tenant_id" | "sa_id";
}

export const MEMBERSHIPS: Versions = { rows: "member", scope: "sa_id" };
export const PERSON_RECORDS: Versions = { rows: "person", scope: "tenant_id" };
export const MANAGER_LINKS: Versions = { rows: "manages", scope: "tenant_id" };
