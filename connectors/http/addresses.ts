import { lookup } from "node:dns";
import { isIP, type LookupFunction } from "node:net";
import ipaddr from "ipaddr.js";
import { InputError } from "../../src/platform/errors.js";

const GLOBAL_IPV6 = ipaddr.parseCIDR("2000::/3");

/** Only ordinary unicast passes, so the ranges that wrap an IPv4 address in IPv6 are refused whole. */
export function isPublicAddress(text: string): boolean {
  if (isIP(text) === 0 || !ipaddr.isValid(text)) return false;
  const address = ipaddr.parse(text);
  if (address.kind() === "ipv6" && !address.match(GLOBAL_IPV6)) return false;
  return address.range() === "unicast";
}

/** Checks the very addresses that the socket will use: a name may resolve differently a moment later. */
export const lookUpPublic: LookupFunction = (host, options, callback) => {
  lookup(host, options, (error, found, family) => {
    if (error) return callback(error, found, family);
    const addresses = typeof found === "string" ? [found] : found.map(({ address }) => address);
    callback(addresses.every(isPublicAddress) ? null : notPublic(host), found, family);
  });
};

/** A socket looks nothing up for a literal address, so `lookUpPublic` never sees one. */
export function refusePrivateLiteral(url: URL): void {
  const host = url.hostname.replace(/^\[|\]$/g, "");
  if (isIP(host) !== 0 && !isPublicAddress(host)) throw notPublic(host);
}

function notPublic(host: string): InputError {
  return new InputError(
    `${host} is not a public address. Give a public one, or ask the operator to allow private ones.`,
  );
}

/** The text is never quoted, because it may hold a secret. */
export function parseUrl(text: string, what: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== "https:" && url?.protocol !== "http:") {
    throw new InputError(`The ${what} is no web address. Give one that starts with https:// or http://.`);
  }
  if (url.username !== "" || url.password !== "") {
    throw new InputError(`The ${what} holds credentials. Take them out and use basic authentication.`);
  }
  return url;
}

export function isWebAddress(text: string): boolean {
  try {
    return Boolean(parseUrl(text, "address"));
  } catch {
    return false;
  }
}

/** An address fit for a message: its query may hold a key. */
export function shown(url: URL): string {
  return `${url.protocol}//${url.host}${url.pathname}`;
}
