import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { createEvaluator } from "../../model/analysis/calibration/problem.js";
import { goodSets } from "../../pipeline/calibration/good-sets.js";
import { planCalibration } from "../../pipeline/calibration/plan.js";
import { readManifest, studyOf } from "../../pipeline/ensemble/manifest.js";
import { planEnsemble } from "../../pipeline/ensemble/plan.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { readStudy } from "../../pipeline/study/study.js";
import { ensembleStudy, rowsOf, warmer } from "../support/ensembles.js";
import { suiden, weatherCsv, write } from "../support/studies.js";

async function planIn(folder, name = "ensemble.yaml") {
  const manifest = await readManifest(join(folder, name));
  return planEnsemble(manifest, studyOf(manifest));
}

test.each([
  ["version: 2", /line 1: version must be 1. A later version needs a later suiden/],
  ["version: 1\nscenario: {}", /line 2: there is no key "scenario". Did you mean "scenarios"/],
  ["version: 1\nstudy: gone.yaml", /line 2: study names .*gone.yaml, which does not exist/],
  ["scenarios:\n  a: 3", /line 2: scenarios.a must be a group of a study's keys/],
  ["scenarios:\n  base: {}", /line 2: the name "base"/],
  ["scenarios:\n  a: gone.yaml", /line 2: scenarios.a names .*gone.yaml/],
  ["scenarios:\n  a:\n    scenario:\n      temperature: 2", /ensemble.yaml, line 4: .*Did you mean "temperature_c"/],
  ["scenarios:\n  a: bad.yaml", /bad.yaml, line 2: time_step_min must divide a day/],
  ["climates:\n  a:\n    weather: gone.csv", /ensemble.yaml, line 3: weather names .*gone.csv/],
  ["climates:\n  past: {}\nbaselines:\n  past: pats", /line 4: there is no climate "pats". Did you mean "past"/],
  ["parameter_sets:\n  files: none/*.yaml", /line 2: parameter_sets.files names/],
  ["parameter_sets:\n  count: 3", /line 2: parameter_sets.count needs a calibration/],
  ["parameter_sets:\n  calibration: weather", /weather has no calibration.json/],
  ["surface:\n  temperature_c: [1]\n  precipitation_pct: [-10]", /line 3: .*precipitation_pct must be a number from 0/],
])("%j is refused with its place", async (manifest, message) => {
  await expect(planIn(ensembleStudy(manifest, { "bad.yaml": "name: x\ntime_step_min: 77\n" }))).rejects.toThrow(
    message,
  );
});

test("overlays lie in order, with paths from the manifest, and a scenario's parameter holds in every set", async () => {
  const manifest = `study: ..
scenarios: { s: { period: { warmup_years: 3 }, parameters: { k_sl_mm_kd: 6 }, flow: null } }
climates: { c: { weather: c.csv, period: { warmup_years: 2, end: 2005-01-01 } } }
parameter_sets: { files: set.yaml }`;
  const files = {
    "runs/m.yaml": manifest,
    "runs/c.csv": weatherCsv(),
    "runs/set.yaml": "k_sl_mm_kd: 2\nsnowfall_factor: 1.2",
  };
  const folder = ensembleStudy({}, files);
  const { members } = await planIn(folder, "runs/m.yaml");
  expect(members[7].study).toMatchObject({
    weather: [join(folder, "runs/c.csv")],
    period: { warmup_years: 3, end: "2005-01-01" },
  });
  expect(members[7].study.flow).toBeUndefined();
  expect([1, 7].map((i) => members[i].parameters)).toEqual(
    [2, 6].map((k_sl_mm_kd) => ({ k_sl_mm_kd, snowfall_factor: 1.2 })),
  );
});

test("a baseline is the observed weather, or the climate that is stated", async () => {
  const climates = { plain: {}, past: {}, future: {}, alone: {} };
  const { members } = await planIn(
    ensembleStudy({ scenarios: { s: {} }, climates, baselines: { future: "past", alone: "alone" } }),
  );
  expect(members.map(({ name }) => name.baseline)).toEqual([1, 1, 3, 3, 5, 1, 1, 3, 3, 5]);
});

test("a member's key follows the content of its files and its settings, not its name or folder", async () => {
  const keysOf = async (...args) => (await planIn(ensembleStudy(...args))).members.map(({ key }) => key);
  const [base, warm] = await keysOf({ scenarios: { a: warmer(2) } });
  expect(await keysOf({ scenarios: { b: warmer(3), c: warmer(2) } })).toEqual([
    base,
    expect.not.stringMatching(warm),
    warm,
  ]);
  expect(await keysOf({}, { "weather/all.csv": weatherCsv((day) => day < 700) })).not.toContain(base);
});

describe("a calibration's good sets", () => {
  let [folder, fitted, trials] = [];
  beforeAll(async () => {
    const parameters = { precipitation_factor: true, "root_zone_*": { factor: [0.5, 2] } };
    folder = ensembleStudy({}, {}, { calibration: { parameters, runs: 30, objective: "kge" } });
    expect((await suiden(["calibrate", folder, "--workers", "1"])).code).toBe(0);
    fitted = join(folder, "calibration");
    trials = rowsOf(fitted, "trials");
  });

  test("begin with the fitted one, differ, and score again as their trials did", async () => {
    const sets = goodSets(fitted, 4, 0.5);
    const report = JSON.parse(readFileSync(join(fitted, "calibration.json"), "utf8"));
    expect(sets[0].values).toEqual(report.values);
    expect(new Set(sets.map(({ values }) => JSON.stringify(values))).size).toBe(4);
    const { problem } = planCalibration(await prepare(readStudy(folder)), {}, () => {});
    for (const { run, values } of sets) {
      const { efficiency } = createEvaluator({ ...problem, base: { ...problem.base, ...values }, axes: [] })([]);
      expect(efficiency).toBe(trials[run - 1].efficiency);
      expect(efficiency).toBeGreaterThanOrEqual(report.efficiency - 0.5);
    }

    writeFileSync(join(fitted, "calibration.json"), JSON.stringify({ ...report, multiplied: undefined }));
    const [, ofEarlierReport] = goodSets(fitted, 2, 0.5);
    for (const [name, value] of Object.entries(sets[1].values))
      expect(ofEarlierReport.values[name] / value).toBeCloseTo(1, 4);
  });

  test("say when they are too few, of another model, or damaged", async () => {
    write(folder, { "ensemble.yaml": "parameter_sets: { calibration: calibration, tolerance: 0 }" });
    expect((await planIn(folder)).warnings).toEqual([
      expect.stringContaining("Of the 20 parameter sets asked for, the calibration has 1 "),
    ]);
    write(folder, {
      "tank.yaml": "extends: study.yaml\nmodel: tank",
      "m.yaml": "study: tank.yaml\nparameter_sets: { files: calibration/*.yaml }",
    });
    expect((await planIn(folder, "m.yaml")).warnings).toEqual([
      expect.stringContaining("model and methods do not use"),
      expect.stringContaining("was fitted with model: grid, but is used with model: tank"),
    ]);
    write(fitted, { "trials.arrow": "cut" });
    await expect(planIn(folder)).rejects.toThrow(/trials.arrow is damaged/);
  });
});
