/**
 * An ensemble's folder, which many machines may write at once. It needs no lock: a member's file is named by its key
 * and appears whole by a rename, and the tables count only once `manifest.json`, which comes last, lists them.
 */
import {
  closeSync,
  constants,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../../model/core/errors.js";
import { readEntry, writeEntryOrThrow } from "../cache/store.js";
import { displayPath, readJsonIfAny, writeWhole } from "../files.js";
import { type FolderKind, hashesOf, markerHead } from "../results/folder.js";
import { RESULTS } from "../results/kind.js";
import type { Files } from "../results/table.js";
import type { Member } from "./plan.js";
import type { Finished, Outcome } from "./worker.js";

/** Its marker is there from the first member on. */
export const ENSEMBLE: FolderKind = {
  marker: "suiden-ensemble.json",
  format: "suiden-ensemble",
  version: 1,
  contents: "ensemble",
};
/** This is there only once every member is gathered. */
const TABLES_MARKER = RESULTS.marker;

/** The marker is the first thing written, so another shard finds the folder either empty or marked. */
function claim(folder: string): void {
  const shown = displayPath(folder);
  if (existsSync(folder) && !statSync(folder).isDirectory())
    throw new InputError(`${shown} is a file. Choose a folder with --out.`);
  mkdirSync(folder, { recursive: true });
  const [names, marker] = [readdirSync(folder), join(folder, ENSEMBLE.marker)];
  // An empty marker is one that another shard has only begun to write.
  const text = names.includes(ENSEMBLE.marker) ? readFileSync(marker, "utf8") : undefined;
  if (names.length === 0 || text === "") {
    const content = `${JSON.stringify({ format: ENSEMBLE.format, format_version: ENSEMBLE.version })}\n`;
    // It is never truncated, since every writer has the same bytes for it.
    const file = openSync(marker, constants.O_WRONLY | constants.O_CREAT);
    writeFileSync(file, content);
    closeSync(file);
    return;
  }
  const found = readJsonIfAny(marker);
  if (found?.format !== ENSEMBLE.format)
    throw new InputError(
      `${shown} holds other files than suiden's ${ENSEMBLE.contents}, and is left alone. Choose a new or empty folder with --out.`,
    );
  if (Number(found.format_version) > ENSEMBLE.version)
    throw new InputError(`${shown} was written by a later suiden. Upgrade, or choose another folder with --out.`);
}

export class EnsembleFolder {
  readonly path: string;
  private readonly members: string;

  constructor(location: string) {
    this.path = resolve(location);
    this.members = join(this.path, "members");
    claim(this.path);
    mkdirSync(this.members, { recursive: true });
  }

  /** Nothing if it is absent or damaged, or was made from other inputs, settings or code. */
  load({ key }: Member): Finished | undefined {
    return readEntry(this.members, key)?.[0] as Finished | undefined;
  }

  save(member: Member, outcome: Outcome): void {
    if ("problems" in outcome) writeWhole(this.errorPath(member), `${outcome.problems.join("\n")}\n`);
    else writeEntryOrThrow(this.members, member.key, [outcome.finished]);
  }

  /** Why its last attempt failed, if it got so far as to say. */
  problemsOf(member: Member): string[] | undefined {
    const path = this.errorPath(member);
    return existsSync(path) ? readFileSync(path, "utf8").trimEnd().split("\n") : undefined;
  }

  forgetProblems(member: Member): void {
    rmSync(this.errorPath(member), { force: true });
  }

  /** Those of other members than `madeFrom` names would pass for this ensemble's. Their members stay. */
  withdrawOtherTables(madeFrom: string): void {
    const manifest = readJsonIfAny(join(this.path, TABLES_MARKER));
    if (manifest?.format !== ENSEMBLE.format || manifest.made_from === madeFrom) return;
    const tables = Object.keys(manifest.files ?? {}).filter((name) => /^\w+\.(arrow|csv)$/.test(name));
    for (const name of [TABLES_MARKER, ...tables]) rmSync(join(this.path, name), { force: true });
  }

  writeTables(files: Files, description: object): void {
    for (const [name, content] of Object.entries(files)) writeWhole(join(this.path, name), content);
    const manifest = { ...markerHead(ENSEMBLE), ...description, files: hashesOf(files) };
    writeWhole(join(this.path, TABLES_MARKER), `${JSON.stringify(manifest, null, 2)}\n`);
  }

  private errorPath({ key }: Member): string {
    return join(this.members, `${key}.error`);
  }
}
