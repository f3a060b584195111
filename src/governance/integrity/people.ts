import { SYSTEM_SOURCE } from "../../engine/verify/directory.js";
import { membersNotCoveredBy, peopleWithOverlapping } from "./epochs.js";
import { MANAGER_LINKS, MEMBERSHIPS, PERSON_RECORDS, type Versions } from "./history.js";
import { peopleInLoopsOf } from "./loops.js";

/** Without "Unmapped Manager", who is at home in each SA that needs it. */
const HOMES: Versions = {
  scope: "tenant_id",
  rows: `(
    select *
    from member
    where home and person_id not in (
      select persons.id
      from persons
      join sources on sources.id = persons.source_id
      where sources.tenant_id = $1 and sources.name = '${SYSTEM_SOURCE}'
    )
  )`,
};

/** Each query reads `HISTORY`, and gives the people who break the invariant at any point of both times. */
export const OF_PEOPLE: Record<string, string> = {
  "Each SA has one root at a time": `
    select root.person_id
    from member as root
    where root.manager_id is null and exists (
      select
      from member as other
      where other.manager_id is null and other.sa_id = root.sa_id and other.person_id <> root.person_id
        and other.valid && root.valid and other.recorded && root.recorded
    )`,

  "Every manager is a member of the same SA": membersNotCoveredBy(MEMBERSHIPS, "manager_id"),

  "Nobody manages themselves": `
    select person_id from member where manager_id = person_id
    union select person_id from manages where manager_id = person_id`,

  "Memberships form no loop": peopleInLoopsOf(MEMBERSHIPS),

  "Manager links form no loop": peopleInLoopsOf(MANAGER_LINKS),

  "Nobody has two versions at one time": `
    ${peopleWithOverlapping(PERSON_RECORDS)}
    union all ${peopleWithOverlapping(MANAGER_LINKS)}
    union all ${peopleWithOverlapping(MEMBERSHIPS)}
    union all ${peopleWithOverlapping(HOMES)}`,

  "Every member has a person record": `
    select person_id
    from (${membersNotCoveredBy(PERSON_RECORDS, "person_id")}) as unknown_member
    where person_id <> system_person()`,

  "No leaver has access": `
    select person_id
    from member
    join person using (person_id)
    where person.status in ('terminated', 'suspended') and not member.suspended
      and person.valid && member.valid and person.recorded && member.recorded`,

  "A manager who is at home in the same SA is the manager of the membership": `
    select member.person_id
    from member
    join manages on manages.person_id = member.person_id
      and manages.valid && member.valid and manages.recorded && member.recorded
    join member as manager on manager.sa_id = member.sa_id and manager.person_id = manages.manager_id
      and manager.valid && (member.valid * manages.valid)
      and manager.recorded && (member.recorded * manages.recorded)
    where member.home and manager.home and member.manager_id is distinct from manages.manager_id`,
};
