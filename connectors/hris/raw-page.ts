import type { Reply } from "../http/replies.js";
import type { RawPage } from "../pages.js";

/** `facts` tell `listedOn` what the page holds. One without any is kept, and lists nobody. */
export function rawPageOf(kind: string, { url, status, body }: Reply, facts?: RawPage["facts"]): RawPage {
  return { kind, path: url.pathname, status, body, facts };
}
