import { isDeepStrictEqual } from "node:util";

/** By suite: the case, the status that Orgline answers on purpose or else all that differs, and why. */
const DEVIATIONS = {
  microsoft: [
    ["Get ServiceProviderConfig", 404, "It asks for /serviceConfiguration, which RFC 7644 does not have."],
    ["Patch user omalley new username", 200, "It wants 204. RFC 7644, 3.5.2 also allows 200 with the user."],
    ["patch user omalley active with boolean", 200, "It wants 204, as above."],
  ],
  rfc: [
    [
      "3.7.1-bulk_request-circular_conflict",
      ["the circle is refused with 409"],
      "RFC 7644, 3.7.1 allows that.",
    ],
    [
      "8.7.1-schema-user",
      [
        "profileUrl has caseExact true",
        "password is missing",
        "groups.value has caseExact true",
        "groups.$ref has caseExact true",
      ],
      "No password is kept. Ids and references are case-exact, as RFC 7643, 3.1 and 2.3.7 say.",
    ],
    [
      "8.7.1-schema-group",
      [
        "displayName has uniqueness server",
        "members.value has caseExact true",
        "members.$ref has caseExact true",
        "members.display has mutability readWrite",
      ],
      "Providers match groups by name, and expect to read back the names that they give members.",
    ],
    [
      "8.7.1-schema-enterprise_user",
      [
        "manager.value has required false",
        "manager.$ref has required false",
        "manager.$ref has caseExact true",
        "manager.displayName has mutability readWrite",
      ],
      "Providers send any part of a manager, who need not exist yet, and expect to read it back.",
    ],
  ],
};

/** A listed case passes only while it deviates as listed, so that the table cannot go stale. */
export function withDeviations(suite, cases) {
  const deviations = DEVIATIONS[suite] ?? [];
  const judged = cases.map((result) => {
    const [, outcome, reason] = deviations.find(([name]) => name === result.name) ?? [];
    if (!reason) return result;
    const actual = Array.isArray(outcome) ? result.failures : result.status;
    if (isDeepStrictEqual(actual, outcome) && result.failures.length > 0)
      return { ...result, deviates: true, failures: [] };
    return { ...result, failures: [`No longer deviates with ${outcome}: ${reason}`, ...result.failures] };
  });
  const unmet = deviations.filter(([name]) => !cases.some((result) => result.name === name));
  return [...judged, ...unmet.map(([name]) => ({ name, failures: ["Listed as a deviation, but not run."] }))];
}
