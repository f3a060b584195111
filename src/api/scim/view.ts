import type { JsonObject } from "../../../connectors/scim/json.js";
import {
  type Projection,
  type ProjectionRequest,
  project,
  readProjection,
  returnsAttribute,
} from "../../../connectors/scim/projection.js";
import { GROUP, type ResourceType } from "../../../connectors/scim/resource-types.js";
import { etagOf, type StoredResource } from "../../ingest/scim/resource.js";

export function locationOf(baseUrl: string, type: ResourceType, id: string): string {
  return `${baseUrl}/${type.endpoint}/${id}`;
}

/** How one request wants the resources of one type shown. */
export class View {
  readonly #projection: Projection;

  constructor(
    readonly type: ResourceType,
    readonly baseUrl: string,
    request: ProjectionRequest,
  ) {
    this.#projection = readProjection(type, request);
  }

  get withLinks(): boolean {
    return returnsAttribute(this.#projection, this.type === GROUP ? "members" : "groups");
  }

  show(resource: StoredResource): JsonObject {
    const { id, document, createdAt, modifiedAt, links } = resource;
    const extensions = Object.keys(document).filter((name) => name.includes(":"));
    return project(this.#projection, {
      schemas: [this.type.schema.id, ...extensions],
      id,
      ...document,
      ...this.#linked(links ?? []),
      meta: {
        resourceType: this.type.name,
        created: createdAt.toISOString(),
        lastModified: modifiedAt.toISOString(),
        location: locationOf(this.baseUrl, this.type, id),
        version: etagOf(resource),
      },
    });
  }

  #linked(links: JsonObject[]): JsonObject {
    if (this.type === GROUP) return { members: links };
    const groups = links.map((link) => ({
      ...link,
      $ref: locationOf(this.baseUrl, GROUP, String(link.value)),
    }));
    return groups.length > 0 ? { groups } : {};
  }
}
