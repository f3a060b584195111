import { randomUUID } from "node:crypto";
import { inflateRawSync } from "node:zlib";
import { generate } from "selfsigned";
import { SignedXml } from "xml-crypto";

export const ISSUER = "https://idp.example/saml";

export interface Keys {
  private: string;
  cert: string;
}

export interface Assertion {
  /** The address of the log-in. */
  address: string;
  requestId?: string;
  nameId?: string;
  nameIdFormat?: string;
  attributes?: Record<string, string>;
  issuer?: string;
  audience?: string;
  recipient?: string;
  method?: string;
  /** How many minutes ago it was issued, and how many it lasts. */
  age?: number;
  lasts?: number;
  signed?: ("Assertion" | "Response")[];
  /** Changes the response once it is signed. */
  alter?(xml: string): string;
}

const EXCLUSIVE = "http://www.w3.org/2001/10/xml-exc-c14n#";

export function newKeys(dates: { notBeforeDate?: Date; notAfterDate?: Date } = {}): Promise<Keys> {
  return generate([{ name: "commonName", value: "idp.example" }], { algorithm: "sha256", ...dates });
}

export function requestIn(redirect: string): { id: string; xml: string } {
  const packed = Buffer.from(new URL(redirect).searchParams.get("SAMLRequest") ?? "", "base64");
  const xml = inflateRawSync(packed).toString();
  return { id: / ID="([^"]+)"/.exec(xml)?.[1] ?? "", xml };
}

/** The form that a provider has the browser post. */
export function responseForm(keys: Keys, assertion: Assertion): string {
  const { signed = ["Assertion"], alter = String } = assertion;
  const xml = signed.reduce((document, element) => sign(document, element, keys), responseXml(assertion));
  return new URLSearchParams({ SAMLResponse: Buffer.from(alter(xml)).toString("base64") }).toString();
}

function responseXml({ address, requestId, age = 0, lasts = 5, ...given }: Assertion): string {
  const { issuer = ISSUER, audience = `${address}/metadata`, recipient = `${address}/callback` } = given;
  const { nameId = "ana@example.com", nameIdFormat = "persistent", method = "bearer" } = given;
  const [from, until] = [-age, lasts - age].map((minutes) =>
    new Date(Date.now() + minutes * 60_000).toISOString(),
  );
  const answers = requestId ? `InResponseTo="${requestId}"` : "";
  const attributes = Object.entries(given.attributes ?? {}).map(
    ([name, value]) => `<Attribute Name="${name}"><AttributeValue>${value}</AttributeValue></Attribute>`,
  );
  return `<p:Response xmlns:p="urn:oasis:names:tc:SAML:2.0:protocol" xmlns="urn:oasis:names:tc:SAML:2.0:assertion"
      ID="_${randomUUID()}" Version="2.0" IssueInstant="${from}" Destination="${recipient}" ${answers}>
    <Issuer>${issuer}</Issuer>
    <p:Status><p:StatusCode Value="urn:oasis:names:tc:SAML:2.0:status:Success"/></p:Status>
    <Assertion ID="_${randomUUID()}" Version="2.0" IssueInstant="${from}">
      <Issuer>${issuer}</Issuer>
      <Subject>
        <NameID Format="urn:oasis:names:tc:SAML:2.0:nameid-format:${nameIdFormat}">${nameId}</NameID>
        <SubjectConfirmation Method="urn:oasis:names:tc:SAML:2.0:cm:${method}">
          <SubjectConfirmationData NotOnOrAfter="${until}" Recipient="${recipient}" ${answers}/>
        </SubjectConfirmation>
      </Subject>
      <Conditions NotBefore="${from}" NotOnOrAfter="${until}">
        <AudienceRestriction><Audience>${audience}</Audience></AudienceRestriction>
      </Conditions>
      <AuthnStatement AuthnInstant="${from}"/>
      <AttributeStatement>${attributes.join("")}</AttributeStatement>
    </Assertion>
  </p:Response>`;
}

function sign(xml: string, element: string, keys: Keys): string {
  const signer = new SignedXml({
    privateKey: keys.private,
    publicCert: keys.cert,
    signatureAlgorithm: "http://www.w3.org/2001/04/xmldsig-more#rsa-sha256",
    canonicalizationAlgorithm: EXCLUSIVE,
  });
  const xpath = `//*[local-name()='${element}']`;
  signer.addReference({
    xpath,
    transforms: ["http://www.w3.org/2000/09/xmldsig#enveloped-signature", EXCLUSIVE],
    digestAlgorithm: "http://www.w3.org/2001/04/xmlenc#sha256",
  });
  signer.computeSignature(xml, {
    location: { reference: `${xpath}/*[local-name()='Issuer']`, action: "after" },
  });
  return signer.getSignedXml();
}
