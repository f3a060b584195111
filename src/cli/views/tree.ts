import type { Member } from "../../people/members.js";
import { groupBy } from "../../verify/graph.js";
import { labelOf, people } from "../../verify/wording.js";
import { colour, plain } from "../terminal.js";

export interface OutlineEntry {
  member: Member;
  depth: number;
  isLastChild: boolean;
  /** Everyone below, at any depth. */
  below: number;
}

/** Past this level lines are numbered instead, or a long chain would fill the screen with indentation. */
const DEEPEST_INDENT = 30;

/** Each SA's members from the root down, every manager before their team. */
export function outlineOf(members: Member[]): OutlineEntry[] {
  const outline: OutlineEntry[] = [];
  for (const own of groupBy(members, (member) => member.sa).values()) {
    const teams = groupBy(own, (member) => member.managerPersonId);
    const pending: OutlineEntry[] = [];
    const addTeam = (managerId: string | null, depth: number): void => {
      (teams.get(managerId) ?? []).toReversed().forEach((member, index) => {
        pending.push({ member, depth, isLastChild: index === 0, below: 0 });
      });
    };
    addTeam(null, 0);
    for (let entry = pending.pop(); entry; entry = pending.pop()) {
      outline.push(entry);
      addTeam(entry.member.personId, entry.depth + 1);
    }
  }
  countBelow(outline);
  return outline;
}

function countBelow(outline: OutlineEntry[]): void {
  const seenAtDepth: number[] = [];
  for (const entry of outline.toReversed()) {
    entry.below = seenAtDepth[entry.depth + 1] ?? 0;
    seenAtDepth[entry.depth + 1] = 0;
    seenAtDepth[entry.depth] = (seenAtDepth[entry.depth] ?? 0) + entry.below + 1;
  }
}

/** The most levels that can be drawn in so many lines. */
export function depthThatFits(outline: OutlineEntry[], lines: number): number {
  const firstLeftOut = outline.map((entry) => entry.depth).sort((a, b) => a - b)[lines];
  return firstLeftOut === undefined ? Number.POSITIVE_INFINITY : Math.max(firstLeftOut - 1, 0);
}

export function treeView(outline: OutlineEntry[], maxDepth: number): string[] {
  if (outline.length === 0) return ["Nobody is published."];
  const lines: string[] = [];
  const rails: string[] = [""];
  for (const entry of outline) {
    const { member, depth, isLastChild, below } = entry;
    if (depth > maxDepth) continue;
    if (depth === 0) {
      if (lines.length > 0) lines.push("");
      lines.push(`${colour.bold(plain(member.sa))} ${colour.dim(`(${people(below + 1)})`)}`);
    }
    const rail = rails[Math.min(depth, DEEPEST_INDENT)] ?? "";
    const branch = depth === 0 ? "" : isLastChild ? "└─ " : "├─ ";
    if (depth < DEEPEST_INDENT) rails[depth + 1] = rail + (depth === 0 ? "" : isLastChild ? "   " : "│  ");
    const prefix = depth > DEEPEST_INDENT ? `${rail}[level ${depth}] ` : rail + branch;
    lines.push(colour.dim(prefix) + memberView(member, depth === maxDepth ? below : 0));
  }
  return lines;
}

function memberView(member: Member, hidden: number): string {
  return [
    plain(labelOf(member)),
    ...(member.title ? [colour.dim(plain(member.title))] : []),
    ...(member.status === "active" ? [] : [colour.yellow(`[${member.status.replace("_", " ")}]`)]),
    ...(hidden > 0 ? [colour.dim(`+${hidden.toLocaleString("en-US")} below`)] : []),
  ].join("  ");
}
