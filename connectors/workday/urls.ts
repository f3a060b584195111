/** The prompts stay as they were written, since a name such as `Org!WID` is not encoded. */
export function reportUrlOf(url: string): URL {
  const report = new URL(url);
  const prompts = report.search.slice(1).split("&");
  const kept = prompts.filter((prompt) => prompt !== "" && !/^format=/i.test(prompt));
  report.search = [...kept, "format=json"].join("&");
  return report;
}

export function tokenUrlOf({ url, tokenUrl }: { url: string; tokenUrl?: string }): string | undefined {
  const { origin, pathname } = new URL(url);
  const tenant = /\/customreport2\/([^/]+)\//.exec(pathname)?.[1];
  return tokenUrl ?? (tenant && `${origin}/ccx/oauth2/${tenant}/token`);
}
