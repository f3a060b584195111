// The rules of SAs, members, customers, teams and access, said as plainly as they can be. It shares no code with the product.

import { GrantModel } from "./grant-model.js";

export interface Seat {
  sa: string;
  id: string;
  manager: string | null;
  suspended: boolean;
  home: boolean;
  department: string | null;
  role: string | null;
}

interface Team {
  sa: string;
  resources: string[];
  /** Those whom a provider lists, if it is a group. */
  listed?: Set<string>;
  /** Its direct members then include those of the department of its name. */
  isDepartment?: boolean;
}

export interface Step {
  kind: string;
  sa: string;
  worker: string;
  other: string;
  team: string;
  customer: string;
  isDated?: boolean;
}

export class StoreModel {
  seats: Seat[] = [];
  readonly teams = new Map<string, Team>();
  readonly grants = new GrantModel();
  readonly customers: { sa: string; name: string; owner: string; revenue: number }[] = [];
  readonly visits: { sa: string; id: string }[] = [];

  seat(sa: string, id: string | null): Seat | undefined {
    return this.seats.find((seat) => seat.sa === sa && seat.id === id);
  }

  /** From the member up to the root. */
  chain(sa: string, id: string | null): Seat[] {
    const seat = this.seat(sa, id);
    return seat ? [seat, ...this.chain(sa, seat.manager)] : [];
  }

  below(sa: string, top: string): Seat[] {
    return this.seats.filter(
      (seat) => seat.sa === sa && this.chain(sa, seat.id).some(({ id }) => id === top),
    );
  }

  directMembers(name: string): Seat[] {
    const { sa, listed, isDepartment } = this.teams.get(name) as Team;
    return this.seats.filter(
      (seat) =>
        seat.sa === sa &&
        (seat.home || !seat.suspended) &&
        !this.grants.isBarred(name, seat.id) &&
        (this.grants.has(name, seat.id) ||
          listed?.has(seat.id) ||
          (isDepartment && seat.department === name)),
    );
  }

  /** Each chain from somebody in the team down to a direct member who has access. */
  paths(name: string): string[][] {
    const { sa } = this.teams.get(name) as Team;
    return this.directMembers(name)
      .filter(({ suspended }) => !suspended)
      .flatMap(({ id }) => {
        const up = this.chain(sa, id).map((seat) => seat.id);
        return up.map((_, index) => up.slice(0, index + 1).reverse());
      })
      .filter((path) => !path.some((id) => this.grants.isBarred(name, id)));
  }

  /** A provider's members are shown whatever their state. */
  isDirect(name: string, worker: string): boolean {
    const isListed = this.teams.get(name)?.listed?.has(worker) && !this.grants.isBarred(name, worker);
    return isListed || this.directMembers(name).some(({ id }) => id === worker);
  }

  isInTeam(name: string, worker: string): boolean {
    return this.isDirect(name, worker) || this.paths(name).some(([id]) => id === worker);
  }

  /** Each team whose access someone has, followed by a chain from them down to a direct member. */
  teamPathsOf(worker: string): string[][] {
    return [...this.teams]
      .filter(([, { sa }]) => this.seat(sa, worker)?.suspended === false)
      .flatMap(([name]) => this.paths(name).flatMap((path) => (path[0] === worker ? [[name, ...path]] : [])));
  }

  /** Wherever there are sales reps, a rule asks them for an approval too. Only the head has nobody to ask. */
  accessOf(worker: string, resource: string): string[][] {
    const seats = this.seats.filter(({ id }) => id === worker);
    const needsApproval =
      seats[0]?.role === "SALES_REP" && !seats.some(({ home, manager }) => home && !manager);
    if (needsApproval && !this.grants.isApprovedFor(resource, worker)) return [];
    return this.teamPathsOf(worker).filter(([name]) => this.teams.get(name)?.resources.includes(resource));
  }

  totals(seats: Seat[]) {
    const isOf = (sa: string, id: string) => seats.some((seat) => seat.sa === sa && seat.id === id);
    const customers = this.customers.filter(({ sa, owner }) => isOf(sa, owner));
    return {
      headCount: new Set(seats.filter(({ suspended }) => !suspended).map(({ id }) => id)).size,
      customers: customers.length,
      revenue: customers.reduce((sum, { revenue }) => sum + revenue, 0),
      visits: this.visits.filter(({ sa, id }) => isOf(sa, id)).length,
    };
  }

  /** What an operation must be refused for, whatever else holds. */
  isForbidden({ kind, sa, worker, other, team, customer }: Step): boolean {
    const [seat, otherMembership] = [this.seat(sa, worker), this.seat(sa, other)];
    const hasReports = this.seats.some((one) => one.sa === sa && one.manager === worker);
    const owned = this.customers.filter((one) => one.sa === sa);
    const exists = owned.some(({ name }) => name === customer);
    const rules = {
      add_member: () => seat?.suspended === false || !otherMembership,
      remove_member: () => !seat?.manager || hasReports || owned.some(({ owner }) => owner === worker),
      reassign_member: () => !seat || !otherMembership || this.chain(sa, other).includes(seat),
      release_team: () => !seat?.manager,
      release_customers: () => !seat?.manager,
      change_manager: () => !seat?.manager || hasReports,
      add_customer: () => !seat || exists,
      reassign_customer: () => !seat || !exists,
      record_metrics: () => !seat || !exists,
      add_to_team: () => !this.seat(this.teams.get(team)?.sa ?? "", worker),
      remove_from_team: () => !this.isInTeam(team, worker),
      lift_exclusion: () => !this.grants.isBarred(team, worker),
    };
    return rules[kind]();
  }

  apply({ kind, sa, worker, other, team, customer, isDated = false }: Step): void {
    const seat = this.seat(sa, worker) as Seat;
    const owned = this.customers.filter((one) => one.sa === sa);
    const named = owned.find((one) => one.name === customer) as (typeof owned)[number];
    const superior = this.chain(sa, worker).find((one) => one !== seat && (one.home || !one.suspended))
      ?.id as string;
    const effects = {
      add_member: () => {
        this.seats = [
          ...this.seats.filter((one) => one !== seat),
          { sa, id: worker, manager: other } as Seat,
        ];
      },
      remove_member: () => {
        this.seats = this.seats.filter((one) => one !== seat);
        for (const [name, one] of this.teams) if (one.sa === sa) this.grants.take(name, worker);
      },
      reassign_member: () => Object.assign(seat, { manager: other }),
      release_team: () => {
        for (const one of this.seats) if (one.sa === sa && one.manager === worker) one.manager = superior;
      },
      release_customers: () => {
        for (const one of owned) if (one.owner === worker) one.owner = superior;
      },
      change_manager: () => {
        Object.assign(this.chain(sa, worker).at(-1) as Seat, { manager: worker });
        seat.manager = null;
      },
      add_customer: () => this.customers.push({ sa, name: customer, owner: worker, revenue: 0 }),
      reassign_customer: () => Object.assign(named, { owner: worker }),
      record_metrics: () => {
        named.revenue += 10;
        this.visits.push({ sa, id: worker });
      },
      add_to_team: () => {
        this.grants.giveByHand(team, worker, isDated);
        if (!isDated) this.grants.lift(team, worker);
      },
      remove_from_team: () => {
        this.grants.take(team, worker);
        if (this.isInTeam(team, worker)) this.grants.bar(team, worker);
      },
      lift_exclusion: () => this.grants.lift(team, worker),
    };
    effects[kind]();
  }
}
