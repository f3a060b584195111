import assert from "node:assert/strict";
import { assertRefusal, assertResource, ownPart } from "./compare.js";

const NOBODY = "/Users/00000000-0000-0000-0000-000000000000";

async function isStoredWhole(user, { call, create }) {
  const created = await create("/Users", user);
  assertResource(created, user);
  assert.deepEqual((await call("GET", `/Users/${created.id}`)).body, created);
}

export const RESOURCE_CASES = {
  "8.1-user-minimal": isStoredWhole,
  "8.2-user-full": isStoredWhole,
  "8.3-enterprise_user": isStoredWhole,
  "3.4.1-user-known-resource": isStoredWhole,

  async "8.4-group"(group, { create }) {
    for (const member of group.members)
      member.value = (await create("/Users", { userName: member.display })).id;
    // The order of members means nothing.
    group.members.sort((a, b) => (a.value < b.value ? -1 : 1));
    assertResource(await create("/Groups", group), group);
  },

  async "3.3-user-post_request"(user, { create, example }) {
    assertResource(await create("/Users", user), example("3.3-user-post_response"));
  },

  async "3.14-user-post_request"(user, { create, example }) {
    // The example's reply leaves out the externalId that was sent.
    const expected = { ...example("3.14-user-post_response"), externalId: user.externalId };
    const created = await create("/Users", user);
    assertResource(created, expected);
    assert.match(created.meta.version, /^W\/".+"$/);
  },

  async "3.5.1-user-put_request"(user, { call, create, example }) {
    const { id } = await create("/Users", example("8.2-user-full"));
    const { body } = await call("PUT", `/Users/${id}`, { ...user, id });
    assertResource(body, example("3.5.1-user-put_response"));
  },

  async "3.9-user-partial_response"(partial, { call, create, example }) {
    const { id } = await create("/Users", example("3.3-user-post_request"));
    assert.deepEqual((await call("GET", `/Users/${id}?attributes=userName`)).body, { ...partial, id });
  },

  async "3.4.2-list_response-partial_attributes"(list, { call, create }) {
    for (const user of list.Resources) user.id = (await create("/Users", { ...user, title: "Guide" })).id;
    const { body } = await call("GET", "/Users?attributes=userName");
    assert.deepEqual([body.schemas, body.totalResults], [list.schemas, list.totalResults]);
    assert.deepEqual(body.Resources.map(withoutSchemas), list.Resources);
  },

  async "3.4.3-search_request"(search, { call, create, example }) {
    const list = example("3.4.3-list_response-post_query");
    for (const one of list.Resources) one.id = (await create(one.userName ? "/Users" : "/Groups", one)).id;
    await create("/Users", ownPart(example("8.2-user-full")));
    const { body } = await call("POST", "/.search", search);
    assert.deepEqual(Object.keys(body).sort(), Object.keys(list).sort());
    assert.deepEqual(body.Resources.map(withoutSchemas), list.Resources);
  },

  async "3.6-error-not_found"(error, { call, create }) {
    const { id } = await create("/Users", { userName: "gone" });
    assert.equal((await call("DELETE", `/Users/${id}`)).status, 204);
    assertRefusal(await call("GET", `/Users/${id}`), error);
  },

  async "3.12-error-not_found"(error, { call }) {
    assertRefusal(await call("GET", NOBODY), error);
  },

  async "3.12-error-bad_request"(error, { call, create }) {
    const { id } = await create("/Users", { userName: "fixed" });
    const Operations = [{ op: "replace", path: "id", value: "other" }];
    assertRefusal(await call("PATCH", `/Users/${id}`, { Operations }), error);
  },
};

/** The examples of lists leave it out, though RFC 7643 has it always returned. */
function withoutSchemas({ schemas, ...resource }) {
  return resource;
}
