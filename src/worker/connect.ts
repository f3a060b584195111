import { Connection, type ConnectionOptions } from "@temporalio/client";

/** gRPC would wait up to two minutes before it tries a server again that has long been away. */
const CHANNEL = { "grpc.max_reconnect_backoff_ms": 2000 };

export function connectLazily(options: ConnectionOptions): Connection {
  return Connection.lazy({ ...options, channelArgs: CHANNEL });
}
