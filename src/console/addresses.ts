// The console's own addresses. A page load is for one tenant, which the path names.

export function tenantInAddress(path = location.pathname): string | undefined {
  const name = /^\/t\/([^/?]+)/.exec(path)?.[1];
  try {
    return name && decodeURIComponent(name);
  } catch {
    return undefined;
  }
}

export function homeOf(tenant: string): string {
  return `/t/${encodeURIComponent(tenant)}`;
}

export function signInAddress(): string {
  return tenantInAddress()
    ? `/sign-in?${new URLSearchParams({ next: location.pathname + location.search })}`
    : "/sign-in";
}

// These are within the tenant's home.

export function personAddress(ref: string): string {
  return `/person?${new URLSearchParams({ id: ref })}`;
}

export function chartAddress(ref: string): string {
  return `/chart?${new URLSearchParams({ person: ref })}`;
}

export function sourceAddress(name: string): string {
  return `/sources/${encodeURIComponent(name)}`;
}

export function accountAddress(sa: string, member?: string): string {
  return `/accounts?${new URLSearchParams({ sa, ...(member && { member }) })}`;
}

export function rollupAddress(person: string, sa: string): string {
  return `/rollup?${new URLSearchParams({ person, sa })}`;
}

/** With a person, it shows why they have access. */
export function teamAddress(name: string, person?: string): string {
  return `/team?${new URLSearchParams({ name, ...(person && { person }) })}`;
}

/** Of a role or a project. */
export function entityAddress(type: string, code: string): string {
  return `/entity?${new URLSearchParams({ type, code })}`;
}

export function reviewAddress(id: string): string {
  return `/reviews/${id}`;
}
