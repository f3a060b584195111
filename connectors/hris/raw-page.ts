import type { Reply } from "../http/replies.js";
import type { RawPage } from "../pages.js";

/**
 * `asked` is what a shape has let through of the reply's body, and is all that is stored of it: vendors also
 * send pay, home addresses and government ids. `facts` tell `listedOn` what the page holds, where a vendor has
 * pages of several kinds.
 */
export function rawPageOf(
  kind: string,
  { url, status }: Reply,
  asked?: unknown,
  facts?: RawPage["facts"],
): RawPage {
  const body = Buffer.isBuffer(asked) ? asked : Buffer.from(JSON.stringify(asked) ?? "");
  return { kind, path: url.pathname, status, body, facts };
}
