import { once } from "node:events";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import sirv from "sirv";
import { InputError } from "../../model/core/errors.js";
import { ensembleFilesOf } from "../ensemble/index.js";
import { Findings, mapAll } from "../findings.js";
import { filesOf } from "../study/settings.js";
import { buildStudies, readStudies } from "./build.js";
import { note, say } from "./print.js";

const LOOPBACK = "127.0.0.1";
const POLL_MS = 1000;

export async function preview(
  locations: readonly string[],
  options: { port: number; parameters?: string },
): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "suiden-preview-"));
  const site = join(folder, "site");
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(0));

  const server = createServer(sirv(site, { dev: true }))
    .listen(options.port, LOOPBACK)
    .unref();
  await once(server, "listening").catch((error) => {
    throw new InputError(`Cannot listen on port ${options.port} (${error.code}). Choose another with --port.`);
  });
  const rebuild = async (): Promise<void> =>
    buildStudies(await readStudies(locations, options.parameters), site, options.parameters);
  let built = await fingerprint(locations, options.parameters);
  await rebuild();
  say(`Serving http://${LOOPBACK}:${(server.address() as AddressInfo).port}/ until Ctrl-C.`);

  for (;;) {
    await sleep(POLL_MS);
    const now = await fingerprint(locations, options.parameters);
    if (now === built) continue;
    built = now;
    const findings = new Findings();
    await findings.attempt(rebuild);
    for (const problem of findings.problems) note(`Error: ${problem}`);
    say(findings.problems.length > 0 ? "Still serving the earlier site." : "Rebuilt. Reload the page.");
  }
}

/** Changes when any file of the studies does, or when a glob finds a new one. */
async function fingerprint(locations: readonly string[], parameters: string | undefined): Promise<string> {
  const findings = new Findings();
  const studies = (await findings.attempt(() => readStudies(locations, parameters))) ?? [];
  const ofEnsembles = (await findings.attempt(() => mapAll(studies, ensembleFilesOf))) ?? [];
  return JSON.stringify([
    findings.problems,
    [...studies.flatMap(filesOf), ...ofEnsembles.flat()].map((path) => [
      path,
      statSync(path, { throwIfNoEntry: false })?.mtimeMs,
    ]),
  ]);
}
