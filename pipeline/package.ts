import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const parent = new URL("../", import.meta.url);

/** The package's folder. The compiled code lies one level deeper than its source. */
export const PACKAGE_ROOT = fileURLToPath(
  existsSync(new URL("package.json", parent)) ? parent : new URL("../", parent),
);

export const PACKAGE: { version: string; description: string; dependencies: Record<string, string> } = JSON.parse(
  readFileSync(`${PACKAGE_ROOT}/package.json`, "utf8"),
);
