import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { cp } from "node:fs/promises";
import { hostname } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import lockfile from "proper-lockfile";
import { InputError } from "../../model/core/errors.js";
import { displayPath, readJsonIfAny, sha256, writeFiles } from "../files.js";
import { PACKAGE } from "../package.js";
import type { Files } from "./table.js";

/** A lock that has not been renewed for this long belongs to a run that was killed. */
const STALE_LOCK_MS = 10_000;
/** Machines that share a disk cannot see each other's processes. */
const HOST = sha256(hostname()).slice(0, 8);

/** A kind of folder that we write. Its marker is a JSON file with this `format`, whose `files` has a key for each file. */
export interface FolderKind {
  marker: string;
  format: string;
  version: number;
  contents: string;
}

/** A marker's text begins with these. */
export function markerHead({ format, version }: FolderKind): object {
  return { format, format_version: version, version: PACKAGE.version };
}

export function hashesOf(files: Files): Record<string, string> {
  return Object.fromEntries(Object.entries(files).map(([name, content]) => [name, sha256(content)]));
}

/** The names in `folder` that we wrote. Throws if it holds anything and is not of this kind. */
function ownEntries(folder: string, kind: FolderKind): string[] {
  if (!existsSync(folder)) return [];
  if (!statSync(folder).isDirectory())
    throw new InputError(`${displayPath(folder)} is a file. Choose a folder with --out.`);
  if (readdirSync(folder).length === 0) return [];
  const marker = readJsonIfAny(join(folder, kind.marker));
  // Without a readable marker the folder is someone else's.
  if (marker?.format === kind.format && marker.files != null) return [kind.marker, ...Object.keys(marker.files)];
  throw new InputError(
    `${displayPath(folder)} holds other files than suiden's ${kind.contents}, and is left alone. Choose a new or empty folder with --out.`,
  );
}

/** Fails now, before the slow work, if the folder could not be published. */
export function checkPublishable(target: string, kind: FolderKind): Promise<void> {
  const folder = followLinks(target);
  rmSync(draftBeside(folder), { recursive: true });
  return whileLocked(folder, async () => void ownEntries(folder, kind));
}

/** Has `write` fill a draft, which then takes the folder's place whole. Files that a user added to the folder are kept. */
export async function publish(
  target: string,
  kind: FolderKind,
  write: (draft: string) => void | Promise<void>,
): Promise<void> {
  const folder = followLinks(target);
  const draft = draftBeside(folder);
  try {
    await write(draft);
    await whileLocked(folder, () => replace(folder, draft, kind));
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

/** Publishes files that are held in memory. `about` goes into their marker. */
export function publishFiles(target: string, kind: FolderKind, files: Files, about: object): Promise<void> {
  const marker = JSON.stringify({ ...markerHead(kind), ...about, files: hashesOf(files) }, null, 2);
  return publish(target, kind, (draft) => writeFiles(draft, { ...files, [kind.marker]: marker }));
}

async function replace(folder: string, draft: string, kind: FolderKind): Promise<void> {
  const ours = ownEntries(folder, kind);
  const earlier = existsSync(folder);
  for (const name of earlier ? readdirSync(folder) : []) {
    if (ours.includes(name) || existsSync(join(draft, name))) continue;
    await cp(join(folder, name), join(draft, name), {
      recursive: true,
      preserveTimestamps: true,
      verbatimSymlinks: true,
    });
  }
  chmodSync(draft, statSync(earlier ? folder : dirname(folder)).mode & 0o2777 & ~0o002);
  const inside = earlier && process.cwd() === folder;
  const retired = beside(folder, "earlier");
  if (earlier) renameSync(folder, retired);
  try {
    renameSync(draft, folder);
  } catch (error) {
    if (earlier && !existsSync(folder)) renameSync(retired, folder);
    throw error;
  }
  if (inside) {
    process.chdir(folder);
    process.stderr.write('The working folder was replaced. Enter it again, with "cd .", to see its files.\n');
  }
  // Under the draft's name it is removed as a draft is, and a half-removed folder is never taken for the earlier one.
  if (earlier) renameSync(retired, draft);
}

/** One run at a time changes the folder, after tidying what a killed one left. */
async function whileLocked(folder: string, work: () => Promise<void>): Promise<void> {
  const waiting = { forever: true, minTimeout: 50, maxTimeout: 500 };
  const settings = {
    lockfilePath: beside(folder, "lock"),
    realpath: false,
    stale: STALE_LOCK_MS,
    retries: waiting,
    onCompromised: () => {},
  };
  const release = await lockfile.lock(folder, settings);
  try {
    recover(folder);
    await work();
  } finally {
    await release().catch(() => {});
  }
}

/** Between the two renames of a replacement the folder is under another name. A draft is abandoned once its process is gone. */
function recover(folder: string): void {
  const retired = beside(folder, "earlier");
  if (existsSync(retired) && !existsSync(folder)) renameSync(retired, folder);
  rmSync(retired, { recursive: true, force: true });
  const prefix = basename(beside(folder, `draft-${HOST}-`));
  for (const name of readdirSync(dirname(folder)).filter((other) => other.startsWith(prefix))) {
    if (!isRunning(Number.parseInt(name.slice(prefix.length), 10)))
      rmSync(join(dirname(folder), name), { recursive: true, force: true });
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}

function beside(folder: string, role: string): string {
  return join(dirname(folder), `.${basename(folder)}-suiden-${role}`);
}

function followLinks(target: string): string {
  return existsSync(target) ? realpathSync(target) : resolve(target);
}

/** Beside the folder, since only a rename within one file system is a single step. */
function draftBeside(folder: string): string {
  try {
    mkdirSync(dirname(folder), { recursive: true });
    return mkdtempSync(beside(folder, `draft-${HOST}-${process.pid}-`));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(`Cannot write in ${displayPath(dirname(folder))} (${code}). Choose another place with --out.`);
  }
}
