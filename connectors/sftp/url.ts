export interface Location {
  /** Without the brackets of an IPv6 address. */
  host: string;
  port: number;
  /** As the server takes it: absolute, or from the user's home. */
  path: string;
}

/** Gives nothing for text that is no SFTP URL, or has more in it than a host, a port and a path. */
export function locationOf(text: string): Location | undefined {
  try {
    const { protocol, hostname, port, pathname, username, password, search, hash } = new URL(text);
    if (protocol !== "sftp:" || !hostname || username || password || search || hash) return undefined;
    const path = decodeURIComponent(pathname).replace(/^\/~(\/|$)/, "");
    return { host: hostname.replace(/^\[|\]$/g, ""), port: Number(port || 22), path: path || "." };
  } catch {
    return undefined;
  }
}
