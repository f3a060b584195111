import type { Reply } from "../http/replies.js";
import type { RawPage } from "../pages.js";

/** `facts` tell `listedOn` what the page holds, where a vendor has pages of several kinds. */
export function rawPageOf(kind: string, { url, status, body }: Reply, facts?: RawPage["facts"]): RawPage {
  return { kind, path: url.pathname, status, body, facts };
}
