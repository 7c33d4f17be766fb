#!/usr/bin/env node
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const build = join(root, "lib/pipeline/cli.js");

/** In a checkout, whether a source was edited after the build. A package ships no sources to compare. */
function buildIsStale() {
  if (!existsSync(join(root, "tsconfig.lib.json"))) return false;
  const builtAt = statSync(build, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return ["model", "presentation", "loaders", "pipeline", "data"].some((folder) =>
    readdirSync(join(root, folder), { recursive: true }).some(
      (file) => statSync(join(root, folder, file)).mtimeMs > builtAt,
    ),
  );
}

// The build starts a second sooner, but must never give results from old code.
if (buildIsStale()) {
  (await import("tsx/esm/api")).register({ tsconfig: join(root, "tsconfig.json") });
  await import("../pipeline/cli.ts");
} else if (existsSync(build)) {
  await import("../lib/pipeline/cli.js");
} else {
  console.error("Error: suiden was installed without being compiled. Install it again, and let npm run its scripts.");
  process.exitCode = 1;
}
