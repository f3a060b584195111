import { Connection, type ConnectionOptions } from "@temporalio/client";
import type { TemporalTarget } from "../platform/runtime/settings.js";
import { temporalUnreachable } from "./unreachable.js";

/** gRPC would wait up to two minutes before it tries a server again that has long been away. */
const CHANNEL = { "grpc.max_reconnect_backoff_ms": 2000 };

export function connectLazily(options: ConnectionOptions): Connection {
  return Connection.lazy({ ...options, channelArgs: CHANNEL });
}

export async function requireTemporal(target: TemporalTarget, withinMs: number): Promise<void> {
  const connection = connectLazily(target);
  try {
    await connection.withDeadline(Date.now() + withinMs, () =>
      connection.workflowService.describeNamespace({ namespace: target.namespace }),
    );
  } catch (error) {
    throw temporalUnreachable(target, error);
  } finally {
    await connection.close();
  }
}
