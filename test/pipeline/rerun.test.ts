import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { tableFromIPC } from "apache-arrow";
import { describe, expect, test } from "vitest";
import { toGeoTiff } from "../../data/examples/rasters.js";
import { fingerprint } from "../../pipeline/cache/fingerprint.js";
import { trim, writeEntry } from "../../pipeline/cache/store.js";
import { raster } from "../support/basins.js";
import { browserPath, launch, open, serve } from "../support/browser.js";
import { flowCsv, ROOT, scratch, smallStudy, snapshot, suiden, write } from "../support/studies.js";

/** Runs the command with a cache of its own, and expects it to succeed. */
function withCache(cache = scratch()) {
  const run = async (...args) => {
    const result = await suiden(args, { SUIDEN_CACHE: cache });
    expect(result.code, result.stderr + result.stdout).toBe(0);
    return result;
  };
  return Object.assign(run, { cache });
}

test("a new year's downloads are dropped into the example, and only they are new", async ({ skip }) => {
  const [run, folder] = [withCache(), scratch()];
  const [study, held, site] = ["study", "held", "site"].map((name) => join(folder, name));
  await run("init", study, "--example", "seki");
  const newYear = ["weather/2008.csv", "flow/takada-2008.dat", "flow/futagojima-2008.dat"];
  for (const name of ["weather", "flow"]) mkdirSync(join(held, name), { recursive: true });
  for (const name of newYear) renameSync(join(study, name), join(held, name));
  write(study, {
    "recent.yaml": "extends: study.yaml\nperiod: { start: 2005-01-01 }\ncalibration: null\nvalidation: null\n",
  });
  const recent = join(study, "recent.yaml");
  const fresh = withCache();
  await fresh("run", recent, "--out", join(folder, "before"));
  await fresh("build", recent, "--out", site);

  for (const name of newYear) renameSync(join(held, name), join(study, name));
  const after = await fresh("run", recent, "--out", join(folder, "after"));
  expect(after.stderr).toMatch(/terrain 0 of 1, files 3 of 61, simulations 1 of 1/);
  const [was, is] = ["before", "after"].map((name) =>
    tableFromIPC(readFileSync(join(folder, name, "flow.arrow")))
      .getChild("simulated_m3s")
      .toArray(),
  );
  expect([was.length, is.length]).toEqual([2 * 1095, 2 * 1461]);
  for (const gauge of [0, 1])
    expect(is.subarray(gauge * 1461, gauge * 1461 + 1095)).toEqual(was.subarray(gauge * 1095, (gauge + 1) * 1095));
  const { stdout } = await fresh("diff", join(folder, "before"), join(folder, "after"));
  for (const line of [
    /added: .*weather\/2008\.csv/,
    /2007-12-31 → 2005-01-01 to 2008-12-31/,
    /2008 added: precipitation_mm \d/,
    /takada, all, NSE: 0\.\d+ → /,
    /takada: the same in all 1095 steps/,
  ])
    expect(stdout).toMatch(line);
  expect(stdout).not.toMatch(/200[567]:/);

  expect((await fresh("build", recent, "--out", site)).stdout).toMatch(/2008 added/);
  const published = snapshot(site);
  const again = await fresh("build", recent, "--out", site);
  expect(again.stderr).toMatch(/terrain 0 of 1, files 0 of 61, simulations 0 of 6.*\nThe pages are up to date/);
  expect(snapshot(site)).toEqual(published);

  expect((await fresh("verify", recent, site)).stdout).toMatch(/All \d+ tables are as the study gives them/);
  const table = Object.keys(published).find((path) => /results.flow\./.test(path));
  appendFileSync(join(site, table), "x");
  appendFileSync(join(site, "data.html"), "x");
  expect(await suiden(["verify", recent, site])).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/flow\.arrows differs\n {2}data\.html was altered/),
  });
  await fresh("build", recent, "--out", site);
  expect(snapshot(site)).toEqual(published);

  skip(!browserPath && !process.env.CI, "needs Chromium on the PATH or in SUIDEN_BROWSER");
  const [browser, server] = await Promise.all([launch(), serve(site)]);
  try {
    const { page, faults } = await open(browser, server, "index.html");
    expect(await page.locator("figure.result", { hasText: "Hydrograph." }).locator("figcaption").innerText()).toContain(
      "2008-01-01 to 2008-12-31",
    );
    expect(await faults()).toEqual([]);
  } finally {
    await browser.close();
    server.close();
  }
});

describe("the cache", () => {
  const uncached = withCache("off");
  const resultsOf = async (run, study) => {
    const out = join(scratch(), "out");
    const { stderr } = await run("run", study, "--out", out);
    return { files: snapshot(out), reuse: /Computed anew: (.*?)\./.exec(stderr)?.[1] };
  };

  test("redoes just the steps that a change touches, and always gives the bytes of a run without it", async () => {
    const [run, study] = [withCache(), smallStudy()];
    const yaml = readFileSync(join(study, "study.yaml"), "utf8");
    await resultsOf(run, study);
    for (const [files, reuse] of [
      [{}, "terrain 0 of 1, files 0 of 4, simulations 0 of 1"],
      [{ "flow.csv": flowCsv(() => 0.5) }, "terrain 0 of 1, files 1 of 4, simulations 0 of 1"],
      [{ "study.yaml": `${yaml}parameters: { kc_forest: 1 }\n` }, "terrain 0 of 1, files 0 of 4, simulations 1 of 1"],
      [
        { "dem.tif": toGeoTiff([raster(12, 16, (column, row) => 900 - 15 * row + 40 * Math.abs(column - 6))]) },
        "terrain 1 of 1, files 0 of 4, simulations 1 of 1",
      ],
    ]) {
      write(study, files);
      const [kept, anew] = await Promise.all([resultsOf(run, study), resultsOf(uncached, study)]);
      expect(kept).toEqual({ files: anew.files, reuse });
    }
  });

  test("that is damaged or cannot be written changes nothing", async () => {
    const [run, study] = [withCache(), smallStudy()];
    const { files } = await resultsOf(run, study);
    readdirSync(run.cache).forEach((name, index) => {
      const bytes = readFileSync(join(run.cache, name));
      bytes[bytes.length - 9] ^= 1;
      if (index % 2) writeFileSync(join(run.cache, name), bytes);
      else truncateSync(join(run.cache, name), bytes.length - 1);
    });
    expect(await resultsOf(run, study)).toEqual({ files, reuse: undefined });
    expect((await resultsOf(withCache(join(study, "flow.csv", "cache")), study)).files).toEqual(files);
  });

  test("is not used by other code", async () => {
    const [copy, study, cache] = [scratch(), smallStudy(), scratch()];
    for (const name of [
      "bin",
      "model",
      "presentation",
      "loaders",
      "pipeline",
      "data",
      "package.json",
      "tsconfig.json",
      "tsconfig.lib.json",
    ])
      cpSync(join(ROOT, name), join(copy, name), { recursive: true });
    symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"), "junction");
    const flow = () => {
      execFileSync(process.execPath, [join(copy, "bin/suiden.js"), "run", study], {
        env: { ...process.env, SUIDEN_CACHE: cache },
        stdio: "ignore",
      });
      return readFileSync(join(study, "results/flow.csv"), "utf8");
    };
    const before = flow();
    const equation = join(copy, "model/surface/canopy/canopy.ts");
    writeFileSync(equation, readFileSync(equation, "utf8").replace("Math.min(1, wetness / threshold)", "0"));
    expect(flow()).not.toBe(before);
  });

  test("has keys that tell all plain data apart, but not the order of its fields", () => {
    const values = [
      1,
      "1",
      [1],
      { 1: 1 },
      [["1", 1]],
      Float64Array.of(1),
      Int32Array.of(1),
      ["a", "b"],
      ["a,b"],
      null,
      undefined,
      Number.NaN,
      [[], []],
      [[[]]],
    ];
    expect(new Set(values.map(fingerprint)).size).toBe(values.length);
    expect(fingerprint({ a: 1, b: 2, c: undefined })).toBe(fingerprint({ b: 2, a: 1 }));
    expect(() => fingerprint(new Map())).toThrow(TypeError);
  });

  test("drops its oldest entries beyond its size, and no other file", async () => {
    const folder = write(scratch(), { "notes.entry": "x".repeat(5000) });
    for (const digit of "abc") {
      writeEntry(folder, digit.repeat(64), [new Uint8Array(1000)]);
      await sleep(20);
    }
    trim(folder, 2500);
    expect(
      readdirSync(folder)
        .map((name) => name[0])
        .sort(),
    ).toEqual(["b", "c", "n"]);
  });
});

describe("verify", () => {
  test("repeats a run that had other parameters, and names the tables that an edit or a new input changes", async () => {
    const [run, study] = [withCache(), write(smallStudy(), { "other.yaml": "kc_forest: 0.9\n" })];
    const out = join(study, "results");
    await run("run", study, "--parameters", join(study, "other.yaml"));
    expect((await run("verify", study, out)).stdout).toMatch(/^All \d+ tables/);
    appendFileSync(join(out, "balance.csv"), "\n");
    rmSync(join(out, "cells.arrow"));
    write(study, { "flow.csv": flowCsv(() => 0.5) });
    const { code, stdout } = await suiden(["verify", study, out]);
    expect([code, stdout.match(/\S+ (differs|is missing)/g).sort()]).toEqual([
      1,
      [
        "balance.csv differs",
        "cells.arrow is missing",
        "flow.arrow differs",
        "flow.csv differs",
        "scores.arrow differs",
        "scores.csv differs",
      ],
    ]);
    expect(stdout).toMatch("Inputs changed: flow.csv");
    expect(await suiden(["verify", study, study])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/neither a result folder nor a site/),
    });
  });
});

test("diff names a changed setting and parameter, and says so when nothing changed", async () => {
  const [run, study] = [
    withCache(),
    write(smallStudy(), { "other.yaml": "extends: study.yaml\nrouting_substeps: 2\nparameters: { kc_forest: 0.9 }\n" }),
  ];
  const [a, b] = ["a", "b"].map((name) => join(study, name));
  await Promise.all([run("run", study, "--out", a), run("run", join(study, "other.yaml"), "--out", b)]);
  const { stdout } = await run("diff", a, b);
  for (const line of [
    "routing_substeps: 1 → 2",
    "kc_forest: 1.1 → 0.9",
    /2004: evapotranspiration_mm \d+\.\d+ → /,
    /g: differs in 731 of 731 steps, from 2003-10-01/,
  ])
    expect(stdout).toMatch(line);
  expect((await run("diff", a, a)).stdout).toMatch(/all the same/);
});

describe("earlier results stay whole", () => {
  /** Kills the command just before its nth change to a file. */
  const KILLER = `
    import fs from "node:fs";
    import { syncBuiltinESMExports } from "node:module";
    let left = Number(process.env.KILL_AT);
    for (const name of ["renameSync", "rmSync"]) {
      const real = fs[name];
      fs[name] = (path, ...rest) => {
        if (String(path).startsWith(process.env.KILL_UNDER) && left-- === 0) process.kill(process.pid, "SIGKILL");
        return real(path, ...rest);
      };
    }
    syncBuiltinESMExports();`;

  test("when a run is killed at any step of writing them or the cache", async () => {
    const [home, study] = [write(scratch(), { "killer.mjs": KILLER }), smallStudy()];
    const [out, next] = [join(home, "out"), join(scratch(), "next")];
    await withCache()("run", study, "--out", out);
    write(out, { "notes.txt": "mine" });
    const earlier = snapshot(out);
    write(study, { "flow.csv": flowCsv(() => 0.5) });
    await withCache("off")("run", study, "--out", next);
    const later = { ...snapshot(next), "notes.txt": "mine" };
    const env = (at, under) => ({
      ...process.env,
      SUIDEN_CACHE: join(home, "cache"),
      KILL_AT: String(at),
      KILL_UNDER: under,
    });
    const killedAt = async (at, under) => {
      const child = spawn(
        process.execPath,
        ["--import", join(home, "killer.mjs"), join(ROOT, "bin/suiden.js"), "run", study, "--out", out],
        { env: env(at, under), stdio: "ignore" },
      );
      const [, signal] = await once(child, "exit");
      // The next run would wait until the dead one's lock is stale.
      rmSync(join(home, ".out-suiden-lock"), { recursive: true, force: true });
      return signal === "SIGKILL";
    };
    for (const at of [0, 3]) expect(await killedAt(at, join(home, "cache"))).toBe(true);
    expect(snapshot(out)).toEqual(earlier);
    let [kills, setAside] = [0, 0];
    for (; await killedAt(kills, join(home, ".out")); kills++) {
      const held = existsSync(out) ? out : join(home, ".out-suiden-earlier");
      setAside += Number(held !== out);
      expect([earlier, later]).toContainEqual(snapshot(held));
    }
    expect([kills > 3, setAside > 0]).toEqual([true, true]);
    await withCache(join(home, "cache"))("run", study, "--out", out);
    expect(snapshot(out)).toEqual(later);
    expect(readdirSync(home).sort()).toEqual(["cache", "killer.mjs", "out"]);
  });

  test("when several runs write one folder and one cache at once", async () => {
    const [run, study] = [withCache(), smallStudy()];
    const out = join(scratch(), "out");
    await withCache("off")("run", study, "--out", out);
    write(out, { "notes.txt": "mine" });
    const expected = snapshot(out);
    await Promise.all([1, 2, 3, 4].map(() => run("run", study, "--out", out)));
    expect(snapshot(out)).toEqual(expected);
    expect(readdirSync(join(out, ".."))).toEqual(["out"]);
    expect((await run("run", study, "--out", out)).stderr).toMatch("terrain 0 of 1, files 0 of 4, simulations 0 of 1");
  });
});
