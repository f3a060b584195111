import { setTimeout as sleep } from "node:timers/promises";
import { delaysView, PEOPLE, ROUNDS, secondsOf, type Timing, timingsView } from "./harness.js";
import { createUsers, send, userNameOf, userOf } from "./scim-client.js";
import { type CreateDatabase, type Orgline, withOrgline } from "./servers.js";

const FEW = 1000;
const LOOK_UPS = 500;
const ADDITIONS = 100;
const PUSHES = 40;

/** The delay of a push, and the requests that must not grow with a directory. */
export async function benchGrowth(createDatabase: CreateDatabase): Promise<string[]> {
  const [fewUrl, manyUrl] = [await createDatabase("few"), await createDatabase("many")];
  return withOrgline(fewUrl, (few) =>
    withOrgline(manyUrl, (many) => compare(new Directory(few, FEW), new Directory(many, PEOPLE))),
  );
}

async function compare(few: Directory, many: Directory): Promise<string[]> {
  const imports = [await few.import(), await many.import()];
  // In turn, so that whatever else the machine does falls on both.
  for (let round = 0; round < ROUNDS; round += 1) {
    await few.playRound();
    await many.playRound();
  }
  const timings = [
    few.lookUp,
    { ...many.lookUp, goal: { baseline: few.lookUp, ratio: 1 } },
    few.addMember,
    { ...many.addMember, goal: { baseline: few.addMember, ratio: 1 } },
  ];
  return [...imports, ...timingsView(timings), await few.timePushes(), await many.timePushes()];
}

/** Users, nearly all of whom are in one group. */
class Directory {
  readonly lookUp: Timing;
  readonly addMember: Timing;
  #group = "";
  #outsiders: string[] = [];

  constructor(
    private readonly to: Orgline,
    private readonly people: number,
  ) {
    this.lookUp = { work: `Look up ${LOOK_UPS} userNames among ${people}`, seconds: [] };
    this.addMember = { work: `Add ${ADDITIONS} members among ${people}`, seconds: [] };
  }

  async import(): Promise<string> {
    const { to, people } = this;
    let ids: string[] = [];
    const answered = await secondsOf(async () => {
      ids = await createUsers(to, 0, people);
    });
    const behind = await secondsOf(to.published);
    await to.requireMembers(people);

    this.#outsiders = ids.splice(0, ROUNDS * ADDITIONS);
    const members = ids.map((value) => ({ value }));
    this.#group = JSON.parse(await send(to, "POST", "/Groups", { displayName: "All", members })).id;
    await to.published();
    return `${people} creates were answered in ${answered.toFixed(1)} s, and published ${behind.toFixed(1)} s later`;
  }

  async playRound(): Promise<void> {
    this.lookUp.seconds.push(await timeInTurn(LOOK_UPS, (at) => this.#find(at * (this.people / LOOK_UPS))));
    this.addMember.seconds.push(await timeInTurn(ADDITIONS, () => this.#addOutsider()));
    await this.to.published();
  }

  async timePushes(): Promise<string> {
    const { to, people } = this;
    const seconds: number[] = [];
    for (let at = 0; at < PUSHES; at += 1) {
      // Otherwise each push would meet the watcher of the outbox at the same point of its round.
      await sleep((37 * at) % 150);
      seconds.push(await secondsOf(() => send(to, "POST", "/Users", userOf(people + at)).then(to.published)));
    }
    await to.requireMembers(people + PUSHES);
    return `Among ${people}, from push to publication: ${delaysView(seconds, 1)}`;
  }

  async #find(number: number): Promise<void> {
    const userName = userNameOf(Math.floor(number));
    const found = await send(this.to, "GET", `/Users?filter=userName+eq+%22${userName}%22`);
    if (JSON.parse(found).totalResults !== 1) throw new Error(`${userName} was not found.`);
  }

  #addOutsider(): Promise<string> {
    const Operations = [{ op: "add", path: "members", value: [{ value: this.#outsiders.pop() }] }];
    return send(this.to, "PATCH", `/Groups/${this.#group}`, { Operations });
  }
}

function timeInTurn(count: number, request: (at: number) => Promise<unknown>): Promise<number> {
  return secondsOf(async () => {
    for (let at = 0; at < count; at += 1) await request(at);
  });
}
