// The examples give no results, so these are restated from the text of RFC 7644, 3.5.2.
import assert from "node:assert/strict";
import { memberIdsOf, ownPart } from "./compare.js";

/** `changesOf` is given the user before and the value of the first operation. */
function onUser(seed, changesOf) {
  return async (patch, { call, create, example }) => {
    const user = await create("/Users", example(seed));
    const { body } = await call("PATCH", `/Users/${user.id}`, patch);
    assert.deepEqual(ownPart(body), { ...ownPart(user), ...changesOf(user, patch.Operations[0].value) });
  };
}

/** Babs and James stand for the two members whom the examples name, by ids that they often shorten. */
function onGroup(before, after) {
  return async (patch, { call, create }) => {
    const ids = {};
    for (const userName of ["babs", "james", "other"])
      ids[userName] = (await create("/Users", { userName })).id;
    const members = before.map((name) => ({ value: ids[name] }));
    const { id } = await create("/Groups", { displayName: "Guides", members });
    const text = JSON.stringify(patch)
      .replace(/2819c223[\w.-]+/g, ids.babs)
      .replace(/08e1d05d[\w.-]+/g, ids.james);

    assert.equal((await call("PATCH", `/Groups/${id}`, JSON.parse(text))).status, 204);
    const { body } = await call("GET", `/Groups/${id}`);
    assert.deepEqual(memberIdsOf(body), after.map((name) => ids[name]).sort());
  };
}

export const PATCH_CASES = {
  "3.5.2.1-patch_op-add_emails": onUser("3.4.1-user-known-resource", ({ emails }, value) => ({
    emails: [...emails, ...value.emails],
    nickName: value.nickname,
  })),
  "3.5.2.2-patch_op-remove_multi_complex_value": onUser("8.2-user-full", ({ emails }) => ({
    emails: emails.filter(({ type }) => type !== "work"),
  })),
  "3.5.2.3-patch_op-replace_all_email_values": onUser("3.5.1-user-put_request", (_user, value) => ({
    emails: value.emails,
    nickName: value.nickname,
  })),
  "3.5.2.3-patch_op-replace_street_address": onUser(
    "8.2-user-full",
    ({ addresses: [work, home] }, value) => ({
      addresses: [{ ...work, streetAddress: value }, home],
    }),
  ),
  "3.5.2.3-patch_op-replace_user_work_address": onUser("8.2-user-full", ({ addresses: [, home] }, value) => ({
    addresses: [value, home],
  })),
  "3.5.2.1-patch_op-add_members": onGroup(["other"], ["other", "babs"]),
  "3.5.2.2-patch_op-remove_all_members": onGroup(["babs", "other"], []),
  "3.5.2.2-patch_op-remove_one_member": onGroup(["babs", "other"], ["other"]),
  "3.5.2.2-patch_op-remove_and_add_one_member": onGroup(["babs", "other"], ["james", "other"]),
  "3.5.2.3-patch_op-replace_all_members": onGroup(["other"], ["babs", "james"]),
};
