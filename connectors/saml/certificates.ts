import { X509Certificate } from "node:crypto";

const PEM = /-----BEGIN CERTIFICATE-----([^-]+)-----END CERTIFICATE-----/g;

/** Any number in PEM, or one as the bare base64 of a provider's metadata. None if one cannot be read. */
export function certificatesIn(text: string): X509Certificate[] {
  const blocks = [...text.matchAll(PEM)].map(([, base64 = ""]) => base64);
  try {
    return (blocks.length > 0 ? blocks : [text]).map(
      (base64) => new X509Certificate(Buffer.from(base64, "base64")),
    );
  } catch {
    return [];
  }
}
