import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** The tests share a cache that starts empty, and leave the user's alone. */
export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), "suiden-test-cache-"));
  process.env.SUIDEN_CACHE = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
