import { createHash, type Hash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { PACKAGE, PACKAGE_ROOT } from "../package.js";

/** A hash of plain data that depends on its content alone, not on the order of keys or on how it lies in memory. */
export function fingerprint(value: unknown): string {
  const hash = createHash("sha256");
  feed(hash, value);
  return hash.digest("hex");
}

function feed(hash: Hash, value: unknown): void {
  if (ArrayBuffer.isView(value)) {
    hash.update(`<${value.constructor.name} ${value.byteLength}>`);
    hash.update(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  } else if (Array.isArray(value)) {
    hash.update(`[${value.length}]`);
    for (const item of value) feed(hash, item);
  } else if (typeof value === "object" && value !== null) {
    if (Object.getPrototypeOf(value) !== Object.prototype)
      throw new TypeError(`A ${value.constructor?.name} cannot be part of a cache key.`);
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    hash.update("{}");
    feed(
      hash,
      entries.sort(([a], [b]) => (a < b ? -1 : 1)),
    );
  } else if (typeof value === "function") throw new TypeError("A function cannot be part of a cache key.");
  else hash.update(`${typeof value} ${typeof value === "string" ? JSON.stringify(value) : String(value)};`);
}

/** Of every file under some paths, with its name. */
export function fingerprintFiles(root: string, paths: readonly string[]): string {
  const files = paths.flatMap((path) =>
    statSync(join(root, path)).isFile()
      ? [path]
      : readdirSync(join(root, path), { recursive: true, encoding: "utf8" }).map((name) => join(path, name)),
  );
  const code = files.filter((file) => !file.endsWith(".d.ts") && statSync(join(root, file)).isFile()).sort();
  return fingerprint(code.map((file) => [file, readFileSync(join(root, file))]));
}

let ofCode: string | undefined;

/** Of the code that is running, be it the sources or the build, and of what it runs on. */
export function codeFingerprint(): string {
  ofCode ??= fingerprint([
    fingerprintFiles(fileURLToPath(new URL("../../", import.meta.url)), [
      "model",
      "presentation",
      "loaders",
      "pipeline",
    ]),
    fingerprintFiles(PACKAGE_ROOT, ["data/published"]),
    PACKAGE.version,
    PACKAGE.dependencies,
    process.version,
    process.arch,
  ]);
  return ofCode;
}
