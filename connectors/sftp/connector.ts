import type { Fetch, Page } from "../fetch.js";
import { type Bookmark, takeFile } from "../folder/take-file.js";
import { credentialsOf } from "./credentials.js";
import { pinsOf } from "./host-key.js";
import type { Settings } from "./kind.js";
import { RemoteDisk } from "./remote-disk.js";
import { signIn } from "./sign-in.js";
import { type Location, locationOf } from "./url.js";

export async function* fetch(settings: Settings, request: Fetch<Bookmark>): AsyncGenerator<Page<Bookmark>> {
  const { url, hostKey = "" } = settings;
  const { publicOnly, signal } = request;
  const { path } = locationOf(url) as Location;
  const connection = await signIn({ url, publicOnly, signal }, pinsOf(hostKey), credentialsOf(settings));
  try {
    yield* takeFile({ disk: await RemoteDisk.over(connection), path, rules: settings }, request);
  } finally {
    connection.close();
  }
}
