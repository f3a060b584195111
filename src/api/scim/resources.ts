import type { FastifyReply, FastifyRequest } from "fastify";
import { type JsonObject, memberOf } from "../../../connectors/scim/json.js";
import { readPatch } from "../../../connectors/scim/patch.js";
import { GROUP, type ResourceType } from "../../../connectors/scim/resource-types.js";
import { createResource } from "../../ingest/scim/create.js";
import { deleteResource } from "../../ingest/scim/delete.js";
import type { Push } from "../../ingest/scim/push.js";
import { readStored } from "../../ingest/scim/read.js";
import { etagOf, isKnown, type StoredResource } from "../../ingest/scim/resource.js";
import { patchResource, replaceResource } from "../../ingest/scim/update.js";
import type { App, Context } from "../context.js";
import { baseUrlOf, editsOfBody, PREFIX, ROUTE, type StoreOf } from "./protocol.js";
import { locationOf, View } from "./view.js";

type ById = { Params: { id: string } };

export function addResourceRoutes(
  app: App,
  { database }: Context,
  storeOf: StoreOf,
  type: ResourceType,
): void {
  const all = `/${type.endpoint}`;
  const one = `${all}/:id`;

  /** A view is made before the write, so that a request whose query is refused changes nothing. */
  function viewOf(request: FastifyRequest): View {
    return new View(type, baseUrlOf(request), {
      attributes: memberOf(request.query, "attributes"),
      excludedAttributes: memberOf(request.query, "excludedAttributes"),
    });
  }

  async function pushOf(request: FastifyRequest): Promise<Push> {
    const { method, url, body, headers } = request;
    const path = url.replace(PREFIX, "").replace(/\?.*/s, "");
    const ifMatch = headers["if-match"];
    return { ...(await storeOf(request)), type, at: new Date(), method, path, body, ifMatch };
  }

  async function showWritten(reply: FastifyReply, view: View, written: StoredResource): Promise<JsonObject> {
    const collection = { ...(await storeOf(reply.request)), type };
    const needsLinks = view.withLinks && (type === GROUP || Boolean(written.groupsDigest));
    const resource = needsLinks ? await readStored(database, collection, written.id, true) : written;
    reply.header("etag", etagOf(resource));
    return view.show(resource);
  }

  app.post(all, ROUTE, async (request, reply) => {
    const view = viewOf(request);
    const created = await createResource(database, await pushOf(request), editsOfBody(type, request.body));
    reply.code(201).header("location", locationOf(view.baseUrl, type, created.id));
    return showWritten(reply, view, created);
  });

  app.get<ById>(one, ROUTE, async (request, reply) => {
    const view = viewOf(request);
    const collection = { ...(await storeOf(request)), type };
    const resource = await readStored(database, collection, request.params.id, view.withLinks);
    reply.header("etag", etagOf(resource));
    return isKnown(request.headers["if-none-match"], resource) ? reply.code(304).send() : view.show(resource);
  });

  app.put<ById>(one, ROUTE, async (request, reply) => {
    const view = viewOf(request);
    const edits = editsOfBody(type, request.body);
    const replaced = await replaceResource(database, await pushOf(request), request.params.id, edits);
    return showWritten(reply, view, replaced);
  });

  app.patch<ById>(one, ROUTE, async (request, reply) => {
    const view = viewOf(request);
    const edits = readPatch(type, request.body);
    const patched = await patchResource(database, await pushOf(request), request.params.id, edits);
    // A group can be large, so it is only sent back where RFC 7644 insists: when attributes are named.
    if (type !== GROUP || memberOf(request.query, "attributes")) return showWritten(reply, view, patched);
    return reply.code(204).header("etag", etagOf(patched)).send();
  });

  app.delete<ById>(one, ROUTE, async (request, reply) => {
    await deleteResource(database, await pushOf(request), request.params.id);
    return reply.code(204).send();
  });
}
