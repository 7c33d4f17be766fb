import { execFile } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { promisify } from "node:util";
import { InputError } from "../../model/core/errors.js";
import { codeFingerprint, fingerprint, fingerprintFiles } from "../cache/fingerprint.js";
import { hashFile, withTemporaryFolder } from "../files.js";
import { dependencyFolder, PACKAGE_ROOT } from "../package.js";
import { type FolderKind, markerHead, publish } from "../results/folder.js";
import { withBundledLibraries } from "./libraries.js";
import { explainFailure, faultsInBuilt } from "./page-faults.js";
import { type Site, stageSite } from "./stage.js";

export const SITE: FolderKind = { marker: "suiden-site.json", format: "suiden-site", version: 1, contents: "site" };

/** Of all that the pages are made from. */
export function siteFingerprint(site: Site): string {
  return fingerprint([
    codeFingerprint(),
    fingerprintFiles(PACKAGE_ROOT, ["src", "model", "presentation", "observablehq.config.ts"]),
    site,
  ]);
}

/** Whether the folder holds the site with this fingerprint, with no file lost or edited. */
export function isCurrent(out: string, wanted: string): boolean {
  try {
    const { made_from, hashes } = JSON.parse(readFileSync(join(out, SITE.marker), "utf8"));
    return (
      made_from === wanted &&
      Object.entries(hashes).every(
        ([path, hash]) => existsSync(join(out, path)) && hashFile(join(out, path), path) === hash,
      )
    );
  } catch {
    return false;
  }
}

async function runFramework(stage: string, { studies }: Site): Promise<void> {
  const framework = join(dependencyFolder("@observablehq/framework"), "dist/bin/observable.js");
  // Framework cannot start without a home, which a container's user may lack.
  const env = { HOME: stage, ...process.env };
  await promisify(execFile)(process.execPath, [framework, "build"], { cwd: stage, env, maxBuffer: 2 ** 26 }).catch(
    (error) => {
      const problems = explainFailure(studies, error);
      throw problems.length > 0 ? new InputError(problems) : error;
    },
  );
}

/** Builds the studies' pages with Observable Framework, and publishes them to `out`. */
export async function buildSite(site: Site, out: string, madeFrom: string): Promise<void> {
  const { studies } = site;
  await withTemporaryFolder("site", async (stage) => {
    stageSite(stage, site);
    await withBundledLibraries(stage, () => runFramework(stage, site));
    const faults = faultsInBuilt(studies, join(stage, "dist"));
    if (faults.length > 0) throw new InputError(faults);
    await publish(out, SITE, (draft) => {
      cpSync(join(stage, "dist"), draft, { recursive: true });
      // GitHub Pages would otherwise drop the folders that begin with an underscore.
      writeFileSync(join(draft, ".nojekyll"), "");
      const paths = readdirSync(draft, { recursive: true, encoding: "utf8" }).filter((path) =>
        statSync(join(draft, path)).isFile(),
      );
      const marker = {
        ...markerHead(SITE),
        made_from: madeFrom,
        studies: studies.map(({ name, overrides }) => ({ name, parameter_overrides: overrides })),
        files: Object.fromEntries(readdirSync(draft).map((name) => [name, true])),
        hashes: Object.fromEntries(
          paths.sort().map((path) => [path.split(sep).join("/"), hashFile(join(draft, path), path)]),
        ),
      };
      writeFileSync(join(draft, SITE.marker), JSON.stringify(marker, null, 2));
    });
  });
}
