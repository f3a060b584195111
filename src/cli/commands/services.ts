import type { Command } from "commander";
import { bringDown, bringUp, type DownResult, type UpResult } from "../../runtime/services.js";
import { readSettings } from "../../runtime/settings.js";
import { plural } from "../../verify/wording.js";
import { withPulse } from "../../worker/pulse/with-pulse.js";
import { announceWorker } from "../../worker/queue.js";
import { type Connection, withServices } from "../connect.js";
import { interruption } from "../interruption.js";
import { jsonCommand } from "../options.js";
import { present, print, printError, printNotice } from "../terminal.js";

export function addCommands(program: Command): void {
  jsonCommand(
    program,
    "up",
    "leave the services and a worker running, so that commands start at once",
  ).action(async (options: { json?: boolean }) => {
    present(options, await bringUp(readSettings(), { onNotice: printNotice }), upView);
  });

  jsonCommand(program, "down", "stop what `up` started").action(async (options: { json?: boolean }) => {
    present(options, await bringDown(readSettings()), downView);
  });

  program
    .command("worker")
    .description("run a worker until it is interrupted")
    .action(() =>
      withServices({ temporal: true }, (connection) => {
        const starting = endIfStuck();
        return withPulse(connection.services.databaseUrl, () => work(connection, starting)).finally(
          endIfStuck,
        );
      }),
    );
}

const STUCK_AFTER_MS = 30_000;

/** A server that goes away at the wrong moment can leave a start or an end waiting for ever, and nobody would restart it. */
function endIfStuck(): NodeJS.Timeout {
  return setTimeout(() => {
    printError("The worker was stuck for 30 s while it started or ended. Check PostgreSQL and Temporal.");
    process.exit(1);
  }, STUCK_AFTER_MS).unref();
}

async function work({ database, services }: Connection, starting: NodeJS.Timeout): Promise<void> {
  const { startWorker } = await import("../../worker/worker.js");
  const worker = await startWorker(database, await services.temporal(), "WARN");
  clearTimeout(starting);
  let withdraw: (() => void) | undefined;
  try {
    withdraw = await announceWorker(database, worker.start);
    await worker.resumeTimers();
    worker.watchOutboxes();
    const interrupted = interruption();
    print(["The worker is ready."]);
    await Promise.race([interrupted, worker.stopped]);
  } catch (error) {
    // Only a worker that was asked to stop may take its time over the steps in hand.
    endIfStuck();
    throw error;
  } finally {
    withdraw?.();
    await worker.stop();
  }
}

function upView({ alreadyRunning, dataFolder, logFolder }: UpResult): string[] {
  return [
    `Orgline is ${alreadyRunning ? "already " : ""}up. \`orgline down\` stops it.`,
    ...(dataFolder ? [`Data: ${dataFolder}`] : []),
    `Logs: ${logFolder}`,
  ];
}

function downView({ wasRunning, commandsInFlight }: DownResult): string[] {
  if (commandsInFlight > 0)
    return [`Orgline will stop after ${plural(commandsInFlight, "running command")}.`];
  return [wasRunning ? "Orgline is down." : "Orgline was not running."];
}
