import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { calibrate } from "../../model/analysis/calibration/calibrate.js";
import { createEvaluator } from "../../model/analysis/calibration/problem.js";
import { simulate } from "../../model/basin/simulate.js";
import { formatDate, parseDate } from "../../model/core/time.js";
import { createPlainRecorder } from "../../model/land/aquifer/recorder.js";
import { withLining } from "../../model/land/aquifer/setup.js";
import { planCalibration } from "../../pipeline/calibration/plan.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { readStudy } from "../../pipeline/study/study.js";
import { at, box, layer, line, plainRaster, plainStudy } from "../support/plains.js";
import { readCsv } from "../support/shared.js";
import { dateOf, problemsOf, suiden } from "../support/studies.js";

const load = (...args) => prepare(readStudy(plainStudy(...args)));
const total = (values) => values.reduce((sum, value) => sum + value, 0);
function record({ setup, parameters }, aquifer = setup.aquifer) {
  const { onStep, kept } = createPlainRecorder({ ...setup, aquifer });
  return { ...simulate({ ...setup, aquifer }, parameters, { onStep }), ...kept };
}

test("the triangles have the plain's area and its paddies', and every paddy spills into the drain", async () => {
  const { cells, aquifer } = (await load()).setup;
  const paddies = [...cells.areaM2.keys()].filter((cell) => cells.landUse.paddy[cell] === 1);
  expect(total(cells.areaM2) / 320_000).toBeCloseTo(1, 3);
  expect(total(paddies.map((cell) => cells.areaM2[cell])) / 80_000).toBeCloseTo(1, 3);
  expect(paddies.filter((cell) => aquifer.spillsTo[cell] < 0)).toEqual([]);
  expect(total(aquifer.nodes.map(({ reach }) => reach?.lengthM ?? 0))).toBeCloseTo(700, 0);
});

test.each([
  ["as it is", {}, {}],
  [
    "with no underflow, an intake and a drop",
    {
      underflow: false,
      intakes: { pump: { at: at(500, 200), m3s: 1 } },
      drops: { step: { at: at(300, 200), height_m: 0.4 } },
    },
    {},
  ],
  [
    "with a thin, leaking aquifer and a dry drain",
    { thickness_m: 0.5, inflows: {} },
    { parameters: { leakage_per_d: 0.01 } },
  ],
  [
    "with a lake that backs into the drain, by the hour",
    { outlets: { mouth: { at: at(800, 200), level_m: { "04-01": 9, "06-01": 10.2 } } } },
    { time_step_min: 60 },
  ],
  ["without drains", { drains: undefined, weirs: {}, inflows: {} }, { gauges: null, flow: null }],
])("the coupled balance closes to a billionth of the inflow: %s", async (_, aquifer, settings) => {
  const [year] = record(await load(aquifer, {}, settings)).balance;
  expect(year.precipitation_mm).toBeGreaterThan(100);
  expect(Math.abs(year.residual_mm)).toBeLessThan(1e-9 * year.precipitation_mm);
});

test("a run that restarts from a saved state is the same to the last bit", async () => {
  const { setup, parameters } = await load();
  const middle = parseDate("2004-05-20");
  const first = simulate({ ...setup, period: { ...setup.period, end: middle } }, parameters);
  const initialState = JSON.parse(JSON.stringify(first.saveState()));
  const second = simulate({ ...setup, period: { ...setup.period, start: middle } }, parameters, { initialState });
  expect([...first.dischargeM3s[0], ...second.dischargeM3s[0]]).toEqual([
    ...simulate(setup, parameters).dischargeM3s[0],
  ]);
});

test("what the drains gain is what the aquifer gives, and lined drains exchange nothing", async () => {
  const prepared = await load();
  const { setup, parameters } = prepared;
  let givenM3 = 0;
  const onStep = ({ fluxes }) => {
    givenM3 += total(fluxes.drain_exchange_mm.map((mm, cell) => (mm * setup.cells.areaM2[cell]) / 1000));
  };
  simulate(setup, parameters, { onStep });
  const { days } = record(prepared);
  expect(Math.min(total(days.gained_m3s), total(days.lost_m3s))).toBeGreaterThan(0);
  expect((86_400 * (total(days.gained_m3s) - total(days.lost_m3s))) / givenM3).toBeCloseTo(1, 9);
  const lined = record(prepared, withLining(setup.aquifer, true)).days;
  expect([total(lined.gained_m3s), total(lined.lost_m3s)]).toEqual([0, 0]);
});

test("a weir rises on its date, and holds the water just above its crest", async () => {
  const prepared = await load();
  const [[node, { before, after }]] = Object.entries(record(prepared).raised);
  const { bedM, reach } = prepared.setup.aquifer.nodes[node];
  const overCrestM = bedM + after.depthM[node] - (reach.endBedM + 0.6);
  expect(formatDate(before.minute)).toBe("2004-05-10");
  expect(before.depthM[node]).toBeLessThan(0.15);
  expect(overCrestM).toBeCloseTo((after.flowM3s[node] / 1.7) ** (2 / 3), 1);
});

test("a lake's level from a record is the same as from the study", async () => {
  const rows = Array.from({ length: 400 }, (_, day) => `lake,${dateOf(day)},9\n`).join("");
  const recorded = { levels: "levels.csv", fixed_heads: { lake: { file: "lake.geojson", level_m: "lake" } } };
  const { days } = record(await load(recorded, { "levels.csv": `station,date,stage_m\n${rows}` }));
  expect(days).toEqual(record(await load()).days);
});

describe("a step that cannot converge fails with its place and time", () => {
  test("underground", async () => {
    const prepared = await load();
    prepared.setup.aquifer.conductivityFactor[3] = Number.NaN;
    expect(() => record(prepared)).toThrow(/groundwater does not converge at lon 138\.\d+.* from 2004-04-01/);
  });

  test("in a drain", async () => {
    const prepared = await load();
    prepared.setup.aquifer.nodes[2].reach.roughness = Number.NaN;
    expect(() => record(prepared)).toThrow(/drain "main" does not converge at lon 138\.\d+.* from 2004-04-01/);
  });
});

test("a twin test recovers the aquifer's conductivity and porosity from the drain's flow", async () => {
  const truth = { aquifer_conductivity_m_d: 40, effective_porosity: 0.1 };
  const calibration = { parameters: { aquifer_conductivity_m_d: true, effective_porosity: true }, runs: 200 };
  const prepared = await load({ drain_step_min: 1440 }, {}, { calibration });
  const [observedM3s] = simulate(prepared.setup, { ...prepared.parameters, ...truth }).dischargeM3s;
  const { problem, search } = planCalibration(
    { ...prepared, gauges: [{ ...prepared.gauges[0], observedM3s }] },
    {},
    () => {},
  );
  const evaluate = createEvaluator(problem);
  const { values } = await calibrate(problem, search, (points) => points.map(evaluate));
  for (const [name, value] of Object.entries(truth)) expect(values[name] / value, name).toBeCloseTo(1, 1);
});

const drains = (
  properties,
  places = [
    [100, 200],
    [800, 200],
  ],
) => ({ "drains.geojson": layer([line(...places), properties]) });
test.each([
  [{}, drains({ id: "a", width_m: "1,5" }), /width_m of "a" is "1,5"/],
  [{}, drains({ id: "a", lined: "partly" }), /lined of "a" is "partly"/],
  [{}, drains({ id: "a", bed_start_m: 11 }), /needs bed_start_m and bed_end_m together/],
  [
    {},
    drains({ id: "a" }, [
      [800, 200],
      [50, 200],
    ]),
    /"a" is drawn uphill/,
  ],
  [{}, { "drains.geojson": layer([box(0, 0, 99, 99)]) }, /aquifer.drains has no lines/],
  [{}, { "blocks.geojson": layer([box(300, 100, 700, 300), { land_use: "rice" }]) }, /has the land_use "rice"/],
  [{}, { "lake.geojson": layer([line([1000, 0], [1000, 400])]) }, /lake runs along no part of the outline/],
  [{}, { "outline.geojson": layer([box(0, 0, 3000, 400)]) }, /terrain.dem has no value at/],
  [{ base: "base.tif" }, { "base.tif": plainRaster(() => 20) }, /aquifer.base is 20.00 .* not below the ground/],
  [{ size_m: 1 }, {}, /more than 200000 triangles/],
  [{ weirs: { far: { at: at(0, 2000), height_m: 1 } } }, {}, /weirs.far lies near no drain/],
  [
    { fixed_heads: { lake: { file: "lake.geojson", level_m: "none" } } },
    {},
    /station "none", which aquifer.levels lacks/,
  ],
])("bad input %# is refused with its reason", async (aquifer, files, message) => {
  expect(await problemsOf(plainStudy(aquifer, files))).toMatch(message);
});

test("a run's tables of drains and water tables can be queried and verified", async () => {
  const folder = plainStudy();
  expect((await suiden(["run", folder])).stdout).toMatch(/\d+ triangles/);
  const [nodes, days] = ["drains", "plain"].map((name) => readCsv(join(folder, `results/${name}.csv`)));
  const gained = (rows) => total(rows.map(({ gained_m3s }) => gained_m3s));
  expect(gained(nodes) / (gained(days) / days.length)).toBeCloseTo(1, 3);
  const { stdout } = await suiden([
    "query",
    join(folder, "results"),
    "select count(distinct time) as dates from water_table",
  ]);
  expect(stdout).toMatch(/dates\W+7\b/);
  expect((await suiden(["verify", folder, join(folder, "results")])).code).toBe(0);
});
