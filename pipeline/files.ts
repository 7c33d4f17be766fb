import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { isAbsolute, relative, sep } from "node:path";
import { SIDECARS, withSidecars } from "../loaders/sidecars.js";
import type { Source } from "../loaders/source.js";
import { InputError } from "../model/errors.js";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file. Check the path",
  EISDIR: "this is a folder. Name a file in it",
  EACCES: "permission to read it is denied",
  ERR_FS_FILE_TOO_LARGE: "it is over 2 GB. Split it into several files",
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

export function readBytes(path: string, name: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(`${name}: ${CAUSES[code ?? ""] ?? message}.`);
  }
}

export function readSource(path: string, name = displayPath(path)): Source {
  const bytes = readBytes(path, name);
  const sidecars = sidecarsOf(path);
  return withSidecars({ name, bytes }, (extension) => {
    const sidecar = sidecars.find((other) => other.toLowerCase().endsWith(extension));
    return sidecar ? readBytes(sidecar, displayPath(sidecar)) : undefined;
  });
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
