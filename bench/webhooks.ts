import { setTimeout as sleep } from "node:timers/promises";
import { FakeBambooHr } from "../test/connectors/bamboohr/fake-bamboohr.js";
import { staff } from "../test/connectors/hris/fake-vendor.js";
import { Receiver } from "../test/support/receiver.js";
import { delaysView, PEOPLE } from "./harness.js";
import { send } from "./scim-client.js";
import { type CreateDatabase, type Orgline, withOrgline } from "./servers.js";

const WEBHOOKS = 40;
const GOAL_SECONDS = 2;

/** From a vendor's webhook, through the fetch of the person, to the event at an endpoint. */
export async function benchWebhooks(createDatabase: CreateDatabase): Promise<string[]> {
  const lines: string[] = [];
  for (const people of [1000, PEOPLE]) {
    const hr = await new FakeBambooHr().setPeople(staff(people)).start();
    const receiver = await Receiver.start();
    const seconds = await withOrgline(await createDatabase(`webhooks_${lines.length}`), async (orgline) => {
      await setUp(orgline, hr, receiver);
      return timeMoves(orgline, hr, receiver);
    }).finally(() => Promise.all([hr.stop(), receiver.close()]));
    lines.push(`Among ${people}, from webhook to delivered event: ${delaysView(seconds, GOAL_SECONDS)}`);
  }
  return lines;
}

async function setUp({ api, requireMembers }: Orgline, hr: FakeBambooHr, receiver: Receiver): Promise<void> {
  await send(api, "PUT", "/sources/hr", { config: hr.settings() });
  const { runId } = JSON.parse(await send(api, "POST", "/sources/hr/syncs", {}));
  while (JSON.parse(await send(api, "GET", `/runs/${runId}`)).status === "received") await sleep(500);
  await requireMembers(hr.people.length);
  const endpoint = { url: receiver.url, types: ["manager.changed"] };
  receiver.secret = JSON.parse(await send(api, "POST", "/endpoints", endpoint)).secret;
}

async function timeMoves({ api }: Orgline, hr: FakeBambooHr, receiver: Receiver): Promise<number[]> {
  const last = hr.people.length;
  const seconds: number[] = [];
  for (let at = 0; at < WEBHOOKS; at += 1) {
    // Lets the last one's workflows end, and meets the watcher of the inbox at another point of its round.
    await sleep(500 + ((37 * at) % 150));
    const id = String(last - at);
    hr.put({ id, manager: "2" });
    const sentAt = performance.now();
    const reply = await fetch(new URL("/webhooks/bench/hr", api.url), {
      method: "POST",
      ...hr.webhookFor(id),
    });
    if (!reply.ok) throw new Error(`A webhook was answered with ${await reply.text()}`);

    while (receiver.taken.length <= at) await sleep(10);
    const event = receiver.taken[at];
    if (event?.body.data.workerId !== id) throw new Error(`The event of ${id} did not come.`);
    seconds.push((event.at - sentAt) / 1000);
  }
  return seconds;
}
