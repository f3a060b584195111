import { ScimError } from "../../../connectors/scim/error.js";
import { RESOURCE_TYPES } from "../../../connectors/scim/resource-types.js";
import type { App, Context } from "../context.js";
import { addBulkRoute } from "./bulk.js";
import { addDiscoveryRoutes } from "./discovery.js";
import { acceptJson, MEDIA_TYPE, PREFIX, ROUTE, sendError } from "./protocol.js";
import { addResourceRoutes } from "./resources.js";
import { addSearchRoutes } from "./search.js";
import { storesIn } from "./store.js";

/** The SCIM 2.0 service provider. A request reaches only the source of its token. */
export function addScimRoutes(app: App, context: Context): void {
  app.register(
    async (scim: App) => {
      acceptJson(scim);
      scim.setErrorHandler(sendError);
      scim.setNotFoundHandler(refuseUnknownRoute);
      scim.addHook("preSerialization", async (_request, reply) => {
        reply.type(MEDIA_TYPE);
      });

      const storeOf = storesIn(context.database);
      for (const type of RESOURCE_TYPES) addResourceRoutes(scim, context, storeOf, type);
      addSearchRoutes(scim, context, storeOf);
      addBulkRoute(scim, context, storeOf);
      addDiscoveryRoutes(scim);
      scim.all("/Me", ROUTE, () => {
        throw new ScimError(501, "A token stands for a source and not for a user, so there is no /Me.");
      });
    },
    { prefix: PREFIX },
  );
}

const KNOWN_PATH = new RegExp(
  `^${PREFIX}/((Users|Groups|Schemas|ResourceTypes)(/[^/?]+)?|ServiceProviderConfig|Bulk|\\.search)/?(\\?|$)`,
);

function refuseUnknownRoute({ method, url }: { method: string; url: string }): never {
  if (KNOWN_PATH.test(url)) throw new ScimError(405, `This endpoint does not take ${method}.`);
  throw new ScimError(404, `There is no such endpoint. ${PREFIX}/ResourceTypes lists those of resources.`);
}
