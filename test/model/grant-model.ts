// Who has been given a team or a role, by whom, and who is barred from one. It shares no code with the product.

interface Grant {
  /** A team or a role. */
  subject: string;
  id: string;
  /** Left out if an admin gave it. */
  approval?: number;
  isDated: boolean;
}

export interface AccessRequest {
  approval: number;
  id: string;
  /** A resource or a role. */
  wanted: string;
  isDated: boolean;
  /** `lapsed` is a request whose requester has been terminated since. */
  status: "pending" | "approved" | "closed" | "lapsed";
  /** What reviews have revoked from the requester since they asked. */
  revokedSince: Set<string>;
}

export interface Review {
  review: number;
  subject: string;
  undecided: Set<string>;
}

export class GrantModel {
  #grants: Grant[] = [];
  readonly #bars = new Set<string>();
  readonly requests: AccessRequest[] = [];
  readonly openReviews = new Map<string, Review>();
  /** Those who have left or are absent. An absent person's grants come back with them. */
  gone = new Set<string>();
  /** Answers for a time at which every dated grant has ended. */
  isLater = false;

  has(subject: string, id: string): boolean {
    return (
      !this.gone.has(id) &&
      this.#grants.some((one) => one.subject === subject && one.id === id && !(one.isDated && this.isLater))
    );
  }

  /** From what a feed or the tree would give. A bar yields to a grant for as long as that is live. */
  isBarred(subject: string, id: string): boolean {
    return this.#bars.has(`${subject} ${id}`) && !this.has(subject, id);
  }

  isApprovedFor(resource: string, id: string): boolean {
    return this.requests.some((one) => one.id === id && one.wanted === resource && one.status === "approved");
  }

  giveByHand(subject: string, id: string, isDated: boolean): void {
    this.#end((one) => one.subject === subject && one.id === id && one.approval === undefined);
    this.#grants.push({ subject, id, isDated });
  }

  /** An admin's end date binds whatever gave it. */
  putEndTo(subject: string, id: string): void {
    for (const one of this.#grants) if (one.subject === subject && one.id === id) one.isDated = true;
  }

  mayApprove(request: AccessRequest, subject: string | undefined): boolean {
    return (
      request.status === "pending" && !this.gone.has(request.id) && !request.revokedSince.has(subject ?? "")
    );
  }

  approve(request: AccessRequest, subject: string | undefined): void {
    const { approval, id, isDated } = request;
    request.status = "approved";
    if (subject) this.#grants.push({ subject, id, approval, isDated });
  }

  /** It is rejected, withdrawn or revoked. */
  close(request: AccessRequest): void {
    request.status = "closed";
    this.#end(({ approval }) => approval === request.approval);
  }

  take(subject: string, id: string): void {
    this.#end((one) => one.subject === subject && one.id === id);
  }

  bar(subject: string, id: string): void {
    this.#bars.add(`${subject} ${id}`);
  }

  lift(subject: string, id: string): void {
    this.#bars.delete(`${subject} ${id}`);
  }

  revokeInReview({ subject, undecided }: Review, id: string): void {
    undecided.delete(id);
    this.take(subject, id);
    this.bar(subject, id);
    for (const request of this.requests) if (request.id === id) request.revokedSince.add(subject);
  }

  /** A stated termination. A rehire starts with nothing. */
  terminate(id: string): void {
    this.#end((one) => one.id === id);
    for (const request of this.requests) if (request.id === id) request.status = "lapsed";
  }

  #end(isMeant: (grant: Grant) => boolean): void {
    this.#grants = this.#grants.filter((grant) => !isMeant(grant));
  }
}
