import type { ReactNode } from "react";
import { Link } from "wouter";
import { accountAddress } from "../addresses.js";
import type { Account } from "../api/documents.js";

export function SaTree({ accounts, current }: { accounts: Account[]; current: string }): ReactNode {
  const names = new Set<string | null>(accounts.map(({ name }) => name));
  // One whose parent is on a later page stands at the top until that is loaded.
  const children = Map.groupBy(accounts, ({ parent }) => (names.has(parent) ? parent : null));
  const below = (parent: string | null): ReactNode =>
    children.has(parent) && (
      <ul className="sa-tree">
        {children.get(parent)?.map(({ name, anchor }) => (
          <li key={name}>
            <Link href={accountAddress(name)} aria-current={name === current}>
              <bdi>{name}</bdi>
              {anchor.hasDrifted && <span className="badge warning">Drift</span>}
            </Link>
            {below(name)}
          </li>
        ))}
      </ul>
    );
  return below(null);
}
