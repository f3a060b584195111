/** By suite: the request, the status that Orgline answers on purpose, and why. */
const DEVIATIONS = {
  microsoft: [
    ["Get ServiceProviderConfig", 404, "It asks for /serviceConfiguration, which RFC 7644 does not have."],
    ["Patch user omalley new username", 200, "It wants 204. RFC 7644, 3.5.2 also allows 200 with the user."],
    ["patch user omalley active with boolean", 200, "It wants 204, as above."],
  ],
};

/** A listed case passes only while it deviates as listed, so that the table cannot go stale. */
export function withDeviations(suite, cases) {
  const deviations = DEVIATIONS[suite] ?? [];
  const judged = cases.map((result) => {
    const [, status, reason] = deviations.find(([name]) => name === result.name) ?? [];
    if (!reason) return result;
    if (result.status === status && result.failures.length > 0)
      return { ...result, deviates: true, failures: [] };
    return { ...result, failures: [`No longer deviates with ${status}: ${reason}`, ...result.failures] };
  });
  const unmet = deviations.filter(([name]) => !cases.some((result) => result.name === name));
  return [...judged, ...unmet.map(([name]) => ({ name, failures: ["Listed as a deviation, but not run."] }))];
}
