import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { PACKAGE } from "../package.js";
import { type FolderKind, publish } from "../results/folder.js";
import type { StudySite } from "./chapters.js";
import { dependencyFolder, stageSite } from "./stage.js";

export const SITE: FolderKind = { marker: "suiden-site.json", format: "suiden-site", contents: "site" };
export const SITE_VERSION = 1;

/** Builds the studies' pages with Observable Framework, and publishes them to `out`. */
export async function buildSite(studies: readonly StudySite[], out: string): Promise<void> {
  const stage = mkdtempSync(join(tmpdir(), "suiden-site-"));
  try {
    stageSite(stage, studies);
    const framework = join(dependencyFolder("@observablehq/framework"), "dist/bin/observable.js");
    await promisify(execFile)(process.execPath, [framework, "build"], { cwd: stage, maxBuffer: 2 ** 26 });
    await publish(out, SITE, (draft) => {
      cpSync(join(stage, "dist"), draft, { recursive: true });
      // GitHub Pages would otherwise drop the folders that begin with an underscore.
      writeFileSync(join(draft, ".nojekyll"), "");
      const files = Object.fromEntries(readdirSync(draft).map((name) => [name, true]));
      writeFileSync(
        join(draft, SITE.marker),
        JSON.stringify({ format: SITE.format, format_version: SITE_VERSION, version: PACKAGE.version, files }, null, 2),
      );
    });
  } finally {
    rmSync(stage, { recursive: true, force: true });
  }
}
