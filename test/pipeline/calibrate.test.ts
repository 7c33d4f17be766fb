import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, expect, test } from "vitest";
import { parse } from "yaml";
import { simulate } from "../../model/basin/simulate.js";
import { planCalibration } from "../../pipeline/calibration/plan.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { readStudy } from "../../pipeline/study/study.js";
import { readCsv } from "../support/shared.js";
import { flowCsv, scratch, smallStudy, snapshot, startSuiden, suiden } from "../support/studies.js";

const PERIODS = {
  calibration: { start: "2003-10-01", end: "2004-09-30" },
  validation: { start: "2004-10-01", end: "2005-09-30" },
};
const TRUTH = { baseflow_decay_mm: 50, saturated_share: 0.35 };
const RUNS = ["--runs", "450", "--seed", "7"];
const out = join(scratch(), "out");
let [twinFlow, study] = [];

beforeAll(async () => {
  const { setup, parameters } = await prepare(readStudy(smallStudy()));
  [twinFlow] = simulate(setup, { ...parameters, ...TRUTH }).dischargeM3s;
  study = smallStudy(PERIODS, { "flow.csv": flowCsv((day) => twinFlow[day]) });
  expect((await suiden(["calibrate", study, "--out", out, ...RUNS, "--workers", "2"])).code).toBe(0);
});

const fittedIn = (folder) => readFileSync(join(folder, "parameters.yaml"), "utf8");

test("with no settings, the fit holds in the years that it never saw", () => {
  const nse = readCsv(join(out, "scores.csv")).find(
    ({ period, metric }) => period === "validation" && metric === "nse",
  );
  expect(nse.value).toBeGreaterThan(0.95);
  expect(readCsv(join(out, "trials.csv"))).toHaveLength(450);
});

test("a run with parameters.yaml repeats the calibration's, and leaves that file in place", async () => {
  const copy = join(scratch(), "out");
  await suiden(["calibrate", study, "--out", copy, "--runs", "8"]);
  const [flow, fitted] = [readFileSync(join(copy, "flow.csv"), "utf8"), fittedIn(copy)];
  expect((await suiden(["run", study, "--out", copy, "--parameters", join(copy, "parameters.yaml")])).code).toBe(0);
  expect([readFileSync(join(copy, "flow.csv"), "utf8"), fittedIn(copy)]).toEqual([flow, fitted]);
});

test("killed on one worker and resumed on three, it gives the same bytes as unbroken on two", async () => {
  const parent = scratch();
  const [resumed, journal] = [join(parent, "out"), join(parent, ".out.progress")];
  const child = startSuiden(["calibrate", study, "--out", resumed, ...RUNS, "--workers", "1"]);
  while (!existsSync(journal) || readFileSync(journal, "utf8").split("\n").length < 20) await sleep(5);
  child.kill("SIGKILL");
  await once(child, "exit");
  expect(existsSync(resumed)).toBe(false);
  expect((await suiden(["calibrate", study, "--out", resumed, ...RUNS, "--workers", "3"])).stderr).toMatch(
    /Resuming after \d\d+ finished runs/,
  );
  expect(snapshot(resumed)).toEqual(snapshot(out));
  expect(existsSync(journal)).toBe(false);
});

test("no observation of the validation period reaches the search, even where the periods overlap", async () => {
  const spoiled = { "flow.csv": flowCsv((day) => (day < 366 ? twinFlow[day] : 999)) };
  for (const calibration of [PERIODS.calibration, { start: "2003-10-01", end: "2005-09-30" }, undefined]) {
    const { problem } = planCalibration(
      await prepare(readStudy(smallStudy({ ...PERIODS, calibration }, spoiled))),
      {},
      () => {},
    );
    expect(problem.targets[0].observed.filter((m3s) => !Number.isNaN(m3s))).toEqual(twinFlow.slice(0, 366));
  }
});

test("a twin test from the command line recovers the parameters that a study names", async () => {
  const calibration = {
    ...PERIODS.calibration,
    parameters: { baseflow_decay_mm: [5, 200], saturated_share: true },
    objective: "kge",
    method: "sce-ua",
    runs: 250,
  };
  const twin = smallStudy({ calibration }, { "flow.csv": flowCsv((day) => (day % 9 ? twinFlow[day] : "")) });
  await suiden(["calibrate", twin]);
  expect(parse(fittedIn(join(twin, "calibration")))).toMatchObject({
    baseflow_decay_mm: expect.closeTo(50, 0),
    saturated_share: expect.closeTo(0.35, 2),
  });
});

test("a study can add to the automatic set, narrow it and drop from it", async () => {
  const calibration = { parameters: { auto: true, kc_forest: true, slow_share: [0.1, 0.2], deep_exchange: false } };
  const { axes } = planCalibration(await prepare(readStudy(smallStudy({ calibration }))), {}, () => {}).problem;
  const bounds = Object.fromEntries(axes.map(({ key, bounds }) => [key, bounds]));
  expect(bounds).toMatchObject({
    kc_forest: expect.anything(),
    slow_share: [0.1, 0.2],
    bypass_exponent: expect.anything(),
  });
  expect(bounds).not.toHaveProperty("deep_exchange");
});

test("sensitivity gives no effect to a land use that the basin lacks", async () => {
  const ranked = smallStudy({ calibration: { parameters: { kc_urban: true, precipitation_factor: true } } });
  expect((await suiden(["sensitivity", ranked, "--points", "4"])).code).toBe(0);
  const [first, last] = readCsv(join(ranked, "sensitivity/sensitivity.csv"));
  expect(first.parameter).toBe("precipitation_factor");
  expect(first.mean_flow_pct).toBeGreaterThan(70);
  expect(last).toEqual({ rank: 2, parameter: "kc_urban", misfit_pct: 0, mean_flow_pct: 0 });
});

test("a study without flow records cannot be calibrated, and is told why", async () => {
  expect(await suiden(["calibrate", smallStudy({ flow: null })])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/No gauge has 30 values/),
  });
});
