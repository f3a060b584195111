import assert from "node:assert/strict";
import { assertError, assertRefusal, memberIdsOf } from "./compare.js";

const ENTERPRISE = "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User";
const SEVERAL = "3.7.3-bulk_request-multiple_operations";

/** Addresses, versions and wording are each server's own. */
function assertResults(actual, expected) {
  const outline = (one) => [Object.keys(one).sort(), one.method, one.bulkId, one.status];
  assert.deepEqual(actual.schemas, expected.schemas);
  assert.deepEqual(actual.Operations.map(outline), expected.Operations.map(outline));
  for (const [index, { response }] of expected.Operations.entries()) {
    if (response) assertError(actual.Operations[index].response, response);
  }
}

/** Points an operation at a user who exists. Gives their version. */
async function giveTarget(operation, create) {
  const { id, meta } = await create("/Users", { userName: operation.method, nickName: "Nick" });
  operation.path = `/Users/${id}`;
  return meta.version;
}

async function listed(call, path) {
  return (await call("GET", path)).body.Resources;
}

export const BULK_CASES = {
  async "3.7.1-bulk_request-circular_conflict"(request, { call, example }) {
    const list = example("3.7.1-list_response-circular_reference");
    const { body } = await call("POST", "/Bulk", request);
    // RFC 7644, 3.7.1 allows two outcomes, so nothing else may pass for the deviation.
    const statuses = body.Operations.map(({ status }) => status).join();
    const groups = await listed(call, "/Groups");
    if (statuses === "409,409" && groups.length === 0) return ["the circle is refused with 409"];
    assert.equal(groups.length, list.totalResults);
    assert.deepEqual(groups.flatMap(memberIdsOf), [groups[1].id, groups[0].id]);
  },

  async "3.7.2-bulk_request-temporary_identifier"(request, { call, example }) {
    const { body } = await call("POST", "/Bulk", request);
    assertResults(body, example("3.7.2-bulk_response-temporary_identifier"));
    const [user] = await listed(call, "/Users");
    assert.deepEqual((await listed(call, "/Groups")).map(memberIdsOf), [[user.id]]);
  },

  async "3.7.2-bulk_request-enterprise_user"(request, { call }) {
    await call("POST", "/Bulk", request);
    const [manager, report] = await listed(call, "/Users");
    assert.equal(report[ENTERPRISE].manager.value, manager.id);
  },

  async [SEVERAL](request, { call, create, example }) {
    for (const operation of request.Operations.slice(1))
      operation.version = await giveTarget(operation, create);
    const { body } = await call("POST", "/Bulk", request);
    assertResults(body, example("3.7.3-bulk_response-multiple_operations"));
    const names = (await listed(call, "/Users")).flatMap(({ userName, nickName }) => nickName ?? userName);
    assert.deepEqual(names, ["Bob", "Dave", "Alice"]);
  },

  async "3.7.3-bulk_response-error_invalid_syntax"(response, { call, example }) {
    const request = example(SEVERAL);
    request.Operations[0].data = "no resource";
    assertResults((await call("POST", "/Bulk", request)).body, response);
  },

  async "3.7.3-bulk_response-multiple_errors"(response, { call, create, example }) {
    const { Operations } = example(SEVERAL);
    Operations[0].data = "no resource";
    // These two keep the example's versions, which are stale.
    for (const operation of Operations.slice(1, 3)) await giveTarget(operation, create);
    assertResults((await call("POST", "/Bulk", { Operations })).body, response);
  },

  async "3.7.3-error-invalid_syntax"(error, { call }) {
    assertRefusal(await call("POST", "/Bulk", {}), error);
  },

  async "3.7.4-error-payload_too_large"(error, { call }) {
    const { bulk } = (await call("GET", "/ServiceProviderConfig")).body;
    assertRefusal(await call("POST", "/Bulk", { Operations: Array(bulk.maxOperations + 1).fill({}) }), error);
  },
};
