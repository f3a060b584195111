import { hash, timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import { InputError } from "../src/platform/errors.js";

export interface WebhookRequest {
  headers: IncomingHttpHeaders;
  /** As it was sent. */
  body: Buffer;
  receivedAt: Date;
}

/** A vendor's webhook says only whom to fetch, so its order and its contents cannot mislead. */
export interface Cue {
  /** The vendor's own ids. None for an event that is about something else. */
  wanted: "everyone" | string[];
  /** The body that the vendor expects in answer. */
  reply?: Record<string, unknown>;
}

/** The request cannot be shown to come from the source. */
export class SignatureError extends InputError {}

const TOLERANCE_MS = 5 * 60_000;

/** Takes the same time however much of it is right. */
export function isSameSecret(given: string, expected: string): boolean {
  return timingSafeEqual(hash("sha256", given, "buffer"), hash("sha256", expected, "buffer"));
}

/** A signed time must be near the present, so that a captured request cannot be sent again for long. */
export function isRecent(signedAt: number, receivedAt: Date): boolean {
  return Math.abs(signedAt - receivedAt.getTime()) <= TOLERANCE_MS;
}

/** Vendors count requests, and a list gives a hundred people in one. */
export const MOST_LOOKUPS = 100;
