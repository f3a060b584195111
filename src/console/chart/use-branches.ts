import { useQueries } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import { get, type Query } from "../api/client.js";
import type { ChartNode, Page } from "../api/documents.js";

const PAGE_SIZE = 12;
const LATER_PAGE_SIZE = 50;

/** A card of the chart, with those that are shown under it. */
export interface Branch {
  key: string;
  /** Without one it stands for the reports who are not fetched yet. */
  person?: ChartNode;
  hidden?: number;
  isLoading?: boolean;
  children?: Branch[];
}

export interface Branches {
  top: Branch;
  error: Error | null;
  isLoading: boolean;
  toggle(ref: string): void;
  showMore(ref: string): void;
}

/** For each opened person, the cursor of each page of their reports that is wanted. */
type Opened = Map<string, (string | null)[]>;

/** So that Back, from a person's page, finds the chart as it was left. */
let last: { place: string; opened: Opened } | undefined;

/** The part of the tree that is opened. It starts as a chain, with the reports of its last two. */
export function useBranches(chain: ChartNode[], place: Query): Branches {
  const [opened, setOpened] = useState<Opened>(() => {
    const inChain: Opened = new Map(
      chain.map(({ ref }, index) => [ref, index >= chain.length - 2 ? [null] : []]),
    );
    const isSameChart =
      last?.place === JSON.stringify(place) && last.opened.has((chain.at(-2) ?? chain[0])?.ref ?? "");
    return isSameChart && last ? new Map([...inChain, ...last.opened]) : inChain;
  });
  useEffect(() => {
    last = { place: JSON.stringify(place), opened };
  });
  const wanted = [...opened].flatMap(([person, cursors]) =>
    cursors.map((cursor) => ({ ...place, person, cursor, limit: cursor ? LATER_PAGE_SIZE : PAGE_SIZE })),
  );
  const results = useQueries({
    queries: wanted.map((query) => ({
      queryKey: ["api", "/chart/reports", query],
      queryFn: () => get<Page<ChartNode>>("/chart/reports", query),
    })),
  });
  const pagesOf = (ref: string): typeof results =>
    results.filter((_, index) => wanted[index]?.person === ref);
  const nextInChain = new Map(chain.map(({ ref }, index) => [ref, chain[index + 1]]));

  function branchOf(person: ChartNode, above: string[]): Branch {
    const key = person.ref;
    if (!opened.has(key) || person.reports === 0) return { key, person };
    const pages = pagesOf(key);
    const fetched = pages.flatMap(({ data }) => data?.items ?? []);
    const pinned = nextInChain.get(key) ?? [];
    // Pages that were fetched either side of a change may name someone twice, or above themselves.
    const reports = new Map([pinned, fetched].flat().map((report) => [report.ref, report]));
    for (const ref of above) reports.delete(ref);

    const children = [...reports.values()].map((report) => branchOf(report, [...above, key]));
    const hidden = person.reports - reports.size;
    const hasMore = hidden > 0 && pages.at(-1)?.data?.nextCursor !== null;
    const isLoading = pages.some(({ isPending }) => isPending);
    return {
      key,
      person,
      children: hasMore ? [...children, { key: `${key} more`, hidden, isLoading }] : children,
    };
  }

  function toggle(ref: string): void {
    const next = new Map(opened);
    if (!next.delete(ref)) next.set(ref, [null]);
    setOpened(next);
  }

  function showMore(ref: string): void {
    const last = pagesOf(ref).at(-1);
    if (last?.error) void last.refetch();
    else if (!last?.isPending)
      setOpened(new Map(opened).set(ref, [...(opened.get(ref) ?? []), last?.data?.nextCursor ?? null]));
  }

  return {
    top: branchOf(chain[0] as ChartNode, []),
    error: results.find(({ error }) => error)?.error ?? null,
    isLoading: results.some(({ isPending }) => isPending),
    toggle,
    showMore,
  };
}
