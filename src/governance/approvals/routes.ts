import { readGraph } from "../../directory/graph/read.js";
import { byKey, byPriority, textIn } from "../../directory/graph/record.js";
import { readStated } from "../../directory/graph/stated.js";
import type { AsOf } from "../../directory/people/as-of.js";
import type { Route } from "../../directory/requests/operations.js";
import type { Addressee, Routing } from "./router.js";
import { ownerOf, type Router } from "./router.js";

export interface RoutedRequest {
  requesterId: string;
  route: Route;
  role: string | null;
  /** As they were when it was last routed. */
  firstId: string | null;
  escalations: number;
}

export interface RequestRouting extends Routing, Pick<RoutedRequest, "firstId" | "escalations"> {}

const FIRST_ADDRESSEES: Record<Route, (router: Router, request: RoutedRequest) => Promise<Addressee>> = {
  manager: (router, { requesterId }) => router.managerOf(requesterId),

  async dotted_line(router, { requesterId }) {
    const [first] = (await readGraph(router.view, "dotted_line", { subjects: [requesterId] })).sort(
      byPriority,
    );
    return first ? { id: first.object } : router.managerOf(requesterId);
  },

  async role_owner({ view }, { role }) {
    return ownerOf((await readGraph(view, "role", { subjects: [role as string] }))[0]);
  },
};

/** Those with an owner, to whom a request can go. Only what is stated by hand has one. */
export async function listRequestableRoles(view: AsOf): Promise<{ code: string; name: string }[]> {
  const roles = (await readStated(view, "role")).filter((role) => ownerOf(role).id).sort(byKey);
  return roles.map((role) => ({ code: role.subject, name: textIn(role, "name") ?? role.subject }));
}

/** Where a request now stands. One whose route leads to somebody new starts again with them. */
export async function routeRequest(router: Router, request: RoutedRequest): Promise<RequestRouting> {
  const first = await FIRST_ADDRESSEES[request.route](router, request);
  const firstId = first.id ?? null;
  const escalations = firstId === request.firstId ? request.escalations : 0;
  return { ...(await router.route(request.requesterId, first, escalations)), firstId, escalations };
}
