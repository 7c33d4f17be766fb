import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { isAbsolute, relative, sep } from "node:path";
import type { Source } from "../loaders/source.js";
import { decodeText } from "../loaders/text.js";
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

export function readSource(path: string, name = displayPath(path)): Source {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(`${name}: ${CAUSES[code ?? ""] ?? message}.`);
  }
  const prjPath = sidecarOf(path);
  return prjPath
    ? { name, bytes, prj: decodeText({ name: displayPath(prjPath), bytes: readFileSync(prjPath) }) }
    : { name, bytes };
}

/** The `.prj` file that gives a raster's CRS, if there is one. */
export function sidecarOf(path: string): string | undefined {
  const stem = path.replace(/\.gz$/i, "").replace(/\.[^./\\]*$/, "");
  return [`${stem}.prj`, `${stem}.PRJ`].find((candidate) => candidate !== path && existsSync(candidate));
}

export function sha256(content: Uint8Array | string): string {
  return createHash("sha256").update(content).digest("hex");
}
