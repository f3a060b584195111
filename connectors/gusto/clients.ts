import { z } from "zod";
import type { Access, Vault } from "../fetch.js";
import { HttpClient } from "../http/client.js";
import { bearer, oauth, requestToken, type SignIn, type TokenRequest, tokenShape } from "../http/sign-in.js";
import type { Transport } from "../http/transport.js";
import { digestOf, type Grant, grantFor, type Kept, updateKept } from "./kept.js";
import type { Settings } from "./kind.js";

const HEADERS = { "x-gusto-api-version": "2025-06-15" };
const LIFETIME_S = 7200;
const MARGIN_S = 60;

const pairShape = tokenShape.extend({ refresh_token: z.string().min(1), expires_in: z.unknown().optional() });

/** Reads the company's own data. */
export function companyClient(settings: Settings, { vault, publicOnly, signal }: Access): HttpClient {
  return new HttpClient({ publicOnly, signal, headers: HEADERS, signIn: signInByVault(settings, vault) });
}

/** Events and webhook subscriptions belong to the application. */
export function systemClient(settings: Settings, { publicOnly, signal }: Access): HttpClient {
  const signIn = oauth(tokenRequest(settings, { grant_type: "system_access" }));
  return new HttpClient({ publicOnly, signal, headers: HEADERS, signIn });
}

/**
 * Gusto revokes a refresh token when the access token that it bought is first used. The vault commits
 * the new pair before that, so after a crash at any point it holds a refresh token that works.
 */
function signInByVault(settings: Settings, vault: Vault): SignIn {
  return async (transport, refused) => {
    const { grant } = await updateKept(vault, async (kept) => {
      const own = grantFor(settings, kept);
      // Another process may have renewed the token that was refused here.
      const isGood = own && own.expiresAt > Date.now() && bearer(own.accessToken) !== refused;
      return isGood ? kept : { ...kept, grant: await renew(settings, kept, transport) };
    });
    return bearer(grant?.accessToken ?? "");
  };
}

async function renew(settings: Settings, kept: Kept, transport: Transport): Promise<Grant> {
  const own = grantFor(settings, kept);
  const fields = { grant_type: "refresh_token", refresh_token: (own ?? settings).refreshToken.trim() };
  const pair = await requestToken(transport, tokenRequest(settings, fields), pairShape);
  return {
    origin: new URL(settings.url).origin,
    spent: own?.spent ?? [...(kept.grant?.spent ?? []), digestOf(settings.refreshToken)],
    refreshToken: pair.refresh_token,
    accessToken: pair.access_token,
    expiresAt: Date.now() + ((Number(pair.expires_in) || LIFETIME_S) - MARGIN_S) * 1000,
    company: own?.company,
  };
}

function tokenRequest(
  { url, clientId, clientSecret }: Settings,
  grant: Record<string, string>,
): TokenRequest {
  const fields = { client_id: clientId, client_secret: clientSecret, ...grant };
  return { url: new URL("/oauth/token", url), fields, asJson: true };
}
