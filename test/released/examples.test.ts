/** The seven examples as version 1 studies, and a site, against the numbers of release 9dcde7f. */
import { cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { scratch, write } from "../support/studies.js";
import { copyOf, digest, expectAsReleased, FIXTURES, readJson, succeed } from "./pins.js";

test.each(["seki", "ishikari", "xebangfai", "daido", "terraces", "arata", "fan"])(
  "%s keeps its flows and yearly balances",
  async (name) => {
    const pinned = join(FIXTURES, "examples", name);
    const study = scratch();
    await succeed(["init", study, "--example", name]);
    cpSync(join(pinned, "study.yaml"), join(study, "study.yaml"));
    // init simulates an example's records with today's defaults, and an example may gain land uses. So the
    // inputs that differ, and that drive the model, are the release's.
    for (const image of globSync("snow/*.tif", { cwd: study })) rmSync(join(study, image));
    const inputs = join(pinned, "simulated-inputs.zip");
    if (existsSync(inputs)) write(study, unzipSync(readFileSync(inputs)));

    await succeed(["run", study]);
    expectAsReleased(digest(join(study, "results")), readJson(pinned, "numbers.json"));
  },
);

test("a site is replaced by one with the same scores, balance and calibration, and diff reads both", async () => {
  const valley = copyOf("valley");
  const site = join(valley, "site");
  const released = join(FIXTURES, "valley/site");
  const published = (folder, name) => readJson(folder, globSync(`_file/results/${name}.*.json`, { cwd: folder })[0]);
  await succeed(["build", join(valley, "fitted.yaml"), "--out", site]);

  const { scores, balance } = published(released, "summary");
  expectAsReleased(published(site, "summary"), { scores, balance });
  const { values, efficiencies } = readJson(valley, "calibration/calibration.json");
  expectAsReleased(published(site, "calibration"), { values, efficiencies });
  expect((await succeed(["diff", released, site])).stdout).not.toMatch(/^Inputs$/m);
});
