import {
  type DiscoveryDocument,
  resourceTypeDocuments,
  schemaDocuments,
} from "../../../connectors/scim/discovery.js";
import { excerpt, ScimError } from "../../../connectors/scim/error.js";
import { type JsonObject, memberOf } from "../../../connectors/scim/json.js";
import type { App } from "../context.js";
import { baseUrlOf, listOf, MAX_BODY_BYTES, MAX_BULK_OPERATIONS, MAX_RESULTS, ROUTE } from "./protocol.js";

export function addDiscoveryRoutes(app: App): void {
  app.get("/ServiceProviderConfig", ROUTE, async (request) => serviceProviderConfig(baseUrlOf(request)));
  addDocuments(app, "/ResourceTypes", resourceTypeDocuments);
  addDocuments(app, "/Schemas", schemaDocuments);
}

function addDocuments(app: App, path: string, documentsAt: (baseUrl: string) => DiscoveryDocument[]): void {
  app.get(path, ROUTE, async (request) => {
    // RFC 7644 asks for this, lest a client take the whole list for what matches.
    if (memberOf(request.query, "filter")) throw new ScimError(403, `${path} takes no filter.`);
    return listOf(documentsAt(baseUrlOf(request)));
  });
  app.get<{ Params: { id: string } }>(`${path}/:id`, ROUTE, async (request) => {
    const wanted = request.params.id;
    const document = documentsAt(baseUrlOf(request)).find(({ id }) => id === wanted);
    if (!document) throw new ScimError(404, `${path} has no ${excerpt(wanted)}.`);
    return document;
  });
}

function serviceProviderConfig(baseUrl: string): JsonObject {
  return {
    schemas: ["urn:ietf:params:scim:schemas:core:2.0:ServiceProviderConfig"],
    patch: { supported: true },
    bulk: { supported: true, maxOperations: MAX_BULK_OPERATIONS, maxPayloadSize: MAX_BODY_BYTES },
    filter: { supported: true, maxResults: MAX_RESULTS },
    changePassword: { supported: false },
    sort: { supported: true },
    etag: { supported: true },
    authenticationSchemes: [
      {
        type: "oauthbearertoken",
        name: "Bearer token",
        description: "An Orgline token with the role scim, which belongs to one source.",
        primary: true,
      },
    ],
    meta: { resourceType: "ServiceProviderConfig", location: `${baseUrl}/ServiceProviderConfig` },
  };
}
