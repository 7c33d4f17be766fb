import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { tally } from "../../pipeline/cache/cache.js";
import { ensembleFilesOf, ensembleOf, withEnsembleInputs } from "../../pipeline/ensemble/index.js";
import createRunner from "../../pipeline/ensemble/worker.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { runStudy } from "../../pipeline/run.js";
import { readStudy } from "../../pipeline/study/study.js";
import { ensembleStudy } from "../support/ensembles.js";
import { unitStudy } from "../support/hru.js";
import { plainStudy } from "../support/plains.js";
import { flowCsv, smallStudy, weatherCsv } from "../support/studies.js";

const total = (values) => values.reduce((sum, value) => sum + value, 0);

describe("a study's own ensemble", () => {
  let [folder, study, result, run] = [];
  const summary = (member, indicator) =>
    result.summary.find((row) => row.member === member && row.indicator === indicator);
  beforeAll(async () => {
    folder = ensembleStudy(
      {
        scenarios: { warm: "overlays/warm.yaml" },
        climates: { copy: { weather: "copy.csv" } },
        parameter_sets: { files: "sets/*.yaml" },
        surface: { precipitation_pct: [100, 120] },
      },
      {
        "overlays/warm.yaml": "extends: ../study.yaml\nscenario: { temperature_c: 2 }\n",
        "copy.csv": weatherCsv(),
        "sets/a.yaml": "precipitation_factor: 0.9\n",
        "sets/b.yaml": "precipitation_factor: 1.1\n",
        "given.yaml": "k_sl_mm_kd: 3.5\n",
      },
    );
    study = readStudy(folder, join(folder, "given.yaml"));
    [result, run] = [await ensembleOf(study), await runStudy(await prepare(study))];
  });

  test("a member with no change equals the run to the bit, with its --parameters", () => {
    expect(result.members).toHaveLength(2 * 2 * 3 + 2);
    expect(result.bands[0].simulated_m3s).toEqual(run.simulation.dischargeM3s[0]);
    const unchanged = result.summary.filter(({ member }) => [4, 5, 6, 13].includes(member));
    expect(unchanged).toHaveLength(4 * 20);
    expect(unchanged.filter(({ change }) => change !== 0)).toEqual([]);
  });

  test("its years, months and seasons add up to the run's totals", () => {
    const own = (rows, name) =>
      total(rows.filter((row) => row.member === 1 && row.indicator === name).map(({ value }) => value));
    for (const name of ["outflow_mm", "evapotranspiration_mm"]) {
      const balanced = total(run.simulation.balance.map((year) => year[name]));
      expect(own(result.years, name)).toBeCloseTo(balanced, 8);
      expect(2 * own(result.months, name)).toBeCloseTo(balanced, 8);
    }
    const { districts, reservoirs } = run.works.series;
    expect(total(districts.shortage_m3s)).toBeGreaterThan(0);
    for (const name of ["demand_m3", "shortage_m3"])
      expect(own(result.years, name)).toBeCloseTo(86_400 * total(districts[`${name}s`]), 4);
    expect(own(result.years, "lowest_storage_m3")).toBe(
      Math.min(...reservoirs.storage_m3.slice(0, 366)) + Math.min(...reservoirs.storage_m3.slice(366)),
    );
    expect(result.shortages[0]).toMatchObject({ seasons: 2, shortage_1_in_10_m3: Number.NaN });
  });

  test("changes are from the member with the same parameters", () => {
    expect(result.members[7]).toMatchObject({ scenario: "warm", parameter_set: "sets/a.yaml", baseline: 2 });
    expect(summary(8, "melt_half_day").change).toBeLessThan(-1);
    expect(summary(8, "peak_snow_mm").baseline_mean).toBe(summary(2, "peak_snow_mm").mean);
    expect(summary(14, "precipitation_mm").change_pct).toBeCloseTo(20, 4);
  });

  test("the band is over the sets, each of which runs as it would alone", async () => {
    const alone = async (precipitation_factor) =>
      (await runStudy(await prepare({ ...study, parameters: { ...study.parameters, precipitation_factor } })))
        .simulation.dischargeM3s[0];
    const [a, b] = [await alone(0.9), await alone(1.1)];
    for (const day of [0, 200, 730])
      expect(result.bands[0].p05_m3s[day]).toBeCloseTo(
        0.95 * Math.min(a[day], b[day]) + 0.05 * Math.max(a[day], b[day]),
        12,
      );
  });

  test("the files that the manifest names are inputs, and a change runs only their members again", async () => {
    const named = ["ensemble.yaml", "overlays/warm.yaml", "copy.csv", "sets/b.yaml"];
    expect(await ensembleFilesOf(study)).toEqual(expect.arrayContaining(named.map((name) => join(folder, name))));
    expect([...(await withEnsembleInputs(run.prepared)).inputHashes.keys()]).toEqual(expect.arrayContaining(named));
    appendFileSync(join(folder, "sets/b.yaml"), "k_sl_mm_kd: 5\n");
    tally.clear();
    await ensembleOf(study);
    expect(tally.get("members")).toEqual({ computed: 4, reused: 10 });
  });
});

test.each([
  ["tank", () => smallStudy({ model: "tank" })],
  ["hillslope", () => smallStudy({ model: "hillslope", hillslope: { channel_km2: 3 } })],
  ["hru", unitStudy],
  ["aquifer", () => plainStudy({}, {}, { period: { end: "2004-09-30", warmup_years: 0 } })],
  ["grid in half days", () => smallStudy({ time_step_min: 720 })],
])("%s: a member has the run's flow and water", async (_, create) => {
  const study = readStudy(create());
  const member = { study, parameters: study.parameters, studyKey: "" };
  const [{ finished }, { simulation, prepared }] = [
    await createRunner(new Map())(member),
    await runStudy(await prepare(study)),
  ];
  const [flow] = simulation.dischargeM3s;
  const daily =
    prepared.setup.stepMinutes === 720
      ? finished.flows[0].dailyM3s.map((_, day) => flow[2 * day] / 2 + flow[2 * day + 1] / 2)
      : flow;
  expect(finished.flows[0].dailyM3s).toEqual(daily);
  const outflows = finished.years.filter(({ indicator }) => indicator === "outflow_mm").map(({ value }) => value);
  expect(total(outflows)).toBeCloseTo(total(simulation.balance.map(({ outflow_mm }) => outflow_mm)), 8);
});

test("a member whose file changes after the plan was made is not kept", async () => {
  const run = createRunner(new Map([["flow.csv", "as it was"]]));
  expect(await run({ study: readStudy(smallStudy()), parameters: {}, studyKey: "" })).toEqual({
    problems: ["flow.csv changed while the ensemble ran. Run it again."],
  });
});

test("a set that changes what a map is fitted with gets a map of its own", async () => {
  const balanced = { precipitation_balance: { evapotranspiration_mm: 900 } };
  const study = readStudy(smallStudy(balanced, { "flow.csv": flowCsv(() => 0.15) }));
  const [run, parameters] = [createRunner(new Map()), { snowfall_factor: 1.4 }];
  await run({ study, parameters: {}, studyKey: "same" });
  const { finished } = await run({ study, parameters, studyKey: "same" });
  const { simulation } = await runStudy(await prepare({ ...study, parameters }));
  expect(finished.flows[0].dailyM3s).toEqual(simulation.dischargeM3s[0]);
});
