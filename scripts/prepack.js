// npm runs this before it packs, so that a fresh clone gives a tarball that works.
import { buildIfNeeded, installIfNeeded } from "./set-up.js";

installIfNeeded();
buildIfNeeded();
