import { createHash, randomUUID } from "node:crypto";
import {
  closeSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import { checkBytes, MAX_FILE_BYTES } from "../loaders/limits.js";
import { encodingOf, SIGNATURE_BYTES } from "../loaders/netcdf/dataset.js";
import { SIDECARS, withSidecars } from "../loaders/sidecars.js";
import type { Source } from "../loaders/source.js";
import { InputError } from "../model/core/errors.js";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file. Check the path",
  EISDIR: "this is a folder. Name a file in it",
  EACCES: "permission to read it is denied",
};

/** A path as a user would type it here. */
export function displayPath(path: string): string {
  const near = relative(process.cwd(), path);
  return near === "" ? "." : near.startsWith("..") || isAbsolute(near) ? path : near;
}

/** A path as a study would name it, the same on every machine. */
export function portablePath(folder: string, path: string): string {
  return relative(folder, path).split(sep).join("/");
}

/** Such a file is read in slices, and so may be of any size. False if it cannot be read, which a later step reports. */
export function isNetcdfFile(path: string): boolean {
  try {
    if (!statSync(path).isFile()) return false;
    const [signature, file] = [new Uint8Array(SIGNATURE_BYTES), openSync(path, "r")];
    try {
      readSync(file, signature);
    } finally {
      closeSync(file);
    }
    return encodingOf(signature) !== undefined;
  } catch {
    return false;
  }
}

/** Does some reading, once the file is known to be within the limit. */
function withFile<Result>(path: string, name: string, read: () => Result): Result {
  try {
    const { size } = statSync(path);
    if (size > MAX_FILE_BYTES && !isNetcdfFile(path)) checkBytes(`${name} is`, size, MAX_FILE_BYTES);
    return read();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(`${name}: ${CAUSES[code ?? ""] ?? message}.`);
  }
}

export function readBytes(path: string, name: string): Uint8Array {
  return withFile(path, name, () => readFileSync(path));
}

/** The file's SHA-256, without holding it in memory. */
export function hashFile(path: string, name: string): string {
  return withFile(path, name, () => {
    const [hash, buffer, file] = [createHash("sha256"), Buffer.allocUnsafe(2 ** 18), openSync(path, "r")];
    try {
      for (let bytes = readSync(file, buffer); bytes > 0; bytes = readSync(file, buffer))
        hash.update(buffer.subarray(0, bytes));
    } finally {
      closeSync(file);
    }
    return hash.digest("hex");
  });
}

export function readSource(path: string, name = displayPath(path)): Source {
  const bytes = readBytes(path, name);
  const sidecars = sidecarsOf(path);
  return withSidecars({ name, bytes }, (extension) => {
    const sidecar = sidecars.find((other) => other.toLowerCase().endsWith(extension));
    return sidecar ? readBytes(sidecar, displayPath(sidecar)) : undefined;
  });
}

/** For a part of a shapefile, the `.shp` beside it. */
export function mainFileOf(path: string): string {
  return (
    ["shp", "SHP"]
      .map((end) => path.replace(/\.(shx|dbf)$/i, `.${end}`))
      .find((shp) => existsSync(shp) && existsSync(path)) ?? path
  );
}

/** The files of the same name that belong to it: a `.prj`, and a shapefile's `.dbf` and `.cpg`. */
export function sidecarsOf(path: string): string[] {
  const stem = path.replace(/\.gz$/i, "").replace(/\.[^./\\]*$/, "");
  return (/\.shp$/i.test(path) ? SIDECARS : ["prj"]).flatMap(
    (end) =>
      [`${stem}.${end}`, `${stem}.${end.toUpperCase()}`].find((other) => other !== path && existsSync(other)) ?? [],
  );
}

export function sha256(content: Uint8Array | string): string {
  return createHash("sha256").update(content).digest("hex");
}

/** Under its name, a file is whole or absent, whenever the program is stopped. */
export function writeWhole(path: string, content: Uint8Array | string): void {
  const draft = join(dirname(path), `.${basename(path)}.${randomUUID()}`);
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(draft, content);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Each file's path starts at the folder. */
export function writeFiles(folder: string, files: Record<string, Uint8Array | string>): void {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

/** Undefined if the file is absent or is no JSON. */
export function readJsonIfAny<Shape = Record<string, unknown>>(path: string): Shape | undefined {
  try {
    return JSON.parse(readFileSync(path, "utf8"));
  } catch {
    return undefined;
  }
}

/** Lends `work` an empty folder, which is removed afterwards. */
export async function withTemporaryFolder<Result>(
  purpose: string,
  work: (folder: string) => Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), `suiden-${purpose}-`));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
