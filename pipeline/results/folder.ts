import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../../model/errors.js";
import { displayPath } from "../files.js";

/** A kind of folder that we write. Its marker is a JSON file with this `format`, whose `files` has a key for each file. */
export interface FolderKind {
  marker: string;
  format: string;
  contents: string;
}

/** The names in `folder` that we wrote. Throws if it holds anything and is not of this kind. */
function ownEntries(folder: string, kind: FolderKind): string[] {
  if (!existsSync(folder)) return [];
  if (!statSync(folder).isDirectory())
    throw new InputError(`${displayPath(folder)} is a file. Choose a folder with --out.`);
  if (readdirSync(folder).length === 0) return [];
  try {
    const marker = JSON.parse(readFileSync(join(folder, kind.marker), "utf8"));
    if (marker.format === kind.format) return [kind.marker, ...Object.keys(marker.files)];
  } catch {
    // Without a readable marker the folder is someone else's.
  }
  throw new InputError(
    `${displayPath(folder)} holds other files than suiden's ${kind.contents}, and is left alone. Choose a new or empty folder with --out.`,
  );
}

/** Fails now, before the slow work, if the folder could not be published. */
export function checkPublishable(target: string, kind: FolderKind): void {
  const folder = followLinks(target);
  ownEntries(folder, kind);
  rmSync(draftBeside(folder), { recursive: true });
}

/** Has `write` fill a draft, which then takes the folder's place whole. Files that a user added to the folder are kept. */
export async function publish(
  target: string,
  kind: FolderKind,
  write: (draft: string) => void | Promise<void>,
): Promise<void> {
  const folder = followLinks(target);
  const draft = draftBeside(folder);
  const retired = `${draft}-old`;
  try {
    await write(draft);
    const ours = ownEntries(folder, kind);
    const earlier = existsSync(folder);
    for (const name of earlier ? readdirSync(folder) : []) {
      if (ours.includes(name) || existsSync(join(draft, name))) continue;
      cpSync(join(folder, name), join(draft, name), {
        recursive: true,
        preserveTimestamps: true,
        verbatimSymlinks: true,
      });
    }
    chmodSync(draft, statSync(earlier ? folder : dirname(folder)).mode & 0o2777 & ~0o002);
    const inside = earlier && process.cwd() === folder;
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
    rmSync(retired, { recursive: true, force: true });
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

function followLinks(target: string): string {
  return existsSync(target) ? realpathSync(target) : resolve(target);
}

/** Beside the folder, since only a rename within one file system is a single step. */
function draftBeside(folder: string): string {
  try {
    mkdirSync(dirname(folder), { recursive: true });
    return mkdtempSync(join(dirname(folder), `.${basename(folder)}-draft-`));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(`Cannot write in ${displayPath(dirname(folder))} (${code}). Choose another place with --out.`);
  }
}
