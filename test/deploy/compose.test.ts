import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { createProgram } from "../../src/cli/program.js";
import { readSettings } from "../../src/platform/runtime/settings.js";

const text = readFileSync("docker-compose.yml", "utf8");
const services = Object.entries(parse(text, { merge: true }).services);
const dockerfile = readFileSync("Dockerfile", "utf8");

test("every image is pinned, and ours does not run as root", () => {
  const images = [
    ...services.flatMap(([, { image }]) => image ?? []),
    ...[...dockerfile.matchAll(/^FROM (\S+)/gm)].map(([, image]) => image),
  ];

  expect([images.length, images.filter((image) => !/:\d+\.\d+/.test(image))]).toEqual([7, []]);
  expect(dockerfile.match(/^USER .*/gm)).toEqual(["USER 1000:1000"]);
});

test("only Orgline's own port is open beyond loopback, and all that stays has a health check", () => {
  const open = services.filter(([, { ports = [] }]) => ports.some((port) => !port.startsWith("127.0.0.1:")));
  const unchecked = services.filter(([, { restart, healthcheck }]) => restart && !healthcheck);

  expect([open.map(([name]) => name), unchecked]).toEqual([["serve"], []]);
});

test("no secret has a default", () => {
  const settings = services.flatMap(([, { environment }]) => Object.entries(environment));
  const secrets = settings.filter(([name]) => /PASSWORD|PWD|^ORGLINE_SECRET_KEY|DATABASE_URL/.test(name));

  expect([secrets.length, secrets.filter(([, value]) => !/\$\{\w+:\?/.test(value))]).toEqual([9, []]);
});

test("Orgline's services have commands and settings that it knows", async () => {
  for (const [, { command, environment }] of services.filter(([, { build }]) => build)) {
    const filled = Object.entries(environment).map(([name, value]) => [
      name,
      value.replace(/\$\{\w+:\?.*?\}/, "f".repeat(64)).replace(/\$\{\w+:-\}/, ""),
    ]);
    const { variables } = readSettings(Object.fromEntries(filled));
    const program = (await createProgram()).commands.find((one) => one.name() === command[0]);

    expect(variables).toMatchObject(Object.fromEntries(filled));
    expect(program.parseOptions(command.slice(1))).toEqual({ operands: [], unknown: [] });
  }
});
