import type { Profile } from "@node-saml/node-saml";
import { LoginError } from "../login/protocol.js";
import { expired, noAssertion } from "./failures.js";

export const CLOCK_SKEW_MS = 60_000;
/** Entra ID's assertions last an hour, though a browser brings one in seconds. */
const OLDEST_ASSERTION_MS = 10 * 60_000;

const BEARER = "urn:oasis:names:tc:SAML:2.0:cm:bearer";

interface Assertion {
  $?: { ID?: string; IssueInstant?: string };
  Subject?: {
    SubjectConfirmation?: {
      $?: { Method?: string };
      SubjectConfirmationData?: {
        $?: { Recipient?: string; NotOnOrAfter?: string; InResponseTo?: string };
      }[];
    }[];
  }[];
}

export interface Confirmation {
  assertionId: string;
  /** Missing if the log-in started at the provider. */
  requestId: string | undefined;
  acceptedUntil: Date;
}

/** The library checks no recipient, and takes an assertion with no confirmation. Only what is signed is read. */
export function confirmationIn(profile: Profile, recipient: string): Confirmation {
  const { $: { ID, IssueInstant = "" } = {}, Subject } = (profile.getAssertion?.().Assertion ??
    {}) as Assertion;
  if (!ID) throw noAssertion();

  const bearers = (Subject?.[0]?.SubjectConfirmation ?? []).filter(({ $ }) => $?.Method === BEARER);
  const ours = bearers
    .map(({ SubjectConfirmationData }) => SubjectConfirmationData?.[0]?.$)
    .find((data) => data?.Recipient === recipient);
  if (!ours) {
    throw new LoginError(
      "wrong_recipient",
      `The assertion does not name ${recipient} as its recipient. Give the provider that reply address.`,
    );
  }
  const end = Math.min(Date.parse(ours.NotOnOrAfter ?? ""), Date.parse(IssueInstant) + OLDEST_ASSERTION_MS);
  if (Number.isNaN(end) || end + CLOCK_SKEW_MS <= Date.now()) throw expired();
  return { assertionId: ID, requestId: ours.InResponseTo, acceptedUntil: new Date(end + CLOCK_SKEW_MS) };
}
