import type { SaRollup } from "../../directory/rollups/account.js";
import type { MemberRollup } from "../../directory/rollups/member.js";
import type { Totals } from "../../directory/rollups/totals.js";
import { labelOf, plain, plural } from "../../platform/wording.js";
import { colour } from "../terminal.js";
import { tableView } from "./table.js";

export function memberRollupView(rollup: MemberRollup): string[] {
  const { person, sa, own, teams, reports } = rollup;
  const rows = teams.map((team): Row => [`${labelOf(team.person)}, with their team`, team]);
  const hidden = reports > teams.length ? [`… and ${plural(reports - teams.length, "smaller team")}.`] : [];
  const title = colour.bold(plain(`${labelOf(person)} and everyone below, in "${sa}"`));
  return [title, ...totalsView(rollup, [[`${labelOf(person)} alone`, own], ...rows]), ...hidden];
}

export function saRollupView(rollup: SaRollup): string[] {
  const title = colour.bold(plain(`"${rollup.sa}" and all SAs below it`));
  return [
    title,
    ...totalsView(
      rollup,
      rollup.accounts.map((account) => [account.sa, account]),
    ),
  ];
}

type Row = [label: string, totals: Totals];

function totalsView(whole: Totals, parts: Row[]): string[] {
  const names = Object.keys(whole.metrics);
  const cellsOf = ([label, { headCount, customers, metrics }]: Row): string[] => {
    const sums = names.map((name) => (Object.hasOwn(metrics, name) ? (metrics[name] as number) : 0));
    return [label, ...[headCount, customers, ...sums].map((value) => value.toLocaleString("en-US"))];
  };
  return tableView([cellsOf(["All", whole]), ...parts.map(cellsOf)], ["", "People", "Customers", ...names]);
}
