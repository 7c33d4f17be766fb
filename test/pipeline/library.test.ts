import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { Bmi, InputError, openStudy } from "../../pipeline/library/index.js";
import { bandStudy } from "../support/bands.js";
import { scratch, snapshot, suiden, weatherCsv, write } from "../support/studies.js";

const QUIET = { warn() {} };
const PADDIES = { land_use: { shares: { paddy: 0.5 } }, period: { warmup_years: 0 } };
const flowOf = (result) => [...result.table("flow").getChild("simulated_m3s")];
const problemsOf = (work) =>
  work().then(
    () => "",
    (error) => (error instanceof InputError ? error.message : Promise.reject(error)),
  );

describe("openStudy", () => {
  test("writes the bytes that the command writes, which verify accepts", async () => {
    const [folder, out] = [bandStudy(), scratch()];
    const result = await (await openStudy(folder, {}, QUIET)).run();
    await result.write(join(out, "program"));
    await suiden(["run", folder, "--out", join(out, "command")]);
    expect(snapshot(join(out, "program"))).toEqual(snapshot(join(out, "command")));
    expect(Object.keys(snapshot(join(out, "command"))).filter((name) => name.endsWith(".arrow"))).toEqual(
      result.tableNames.map((name) => `${name}.arrow`).sort(),
    );

    const changed = await (await openStudy(folder, {}, QUIET)).run({ parameters: { snowfall_factor: 1.3 } });
    await changed.write(join(out, "changed"));
    expect((await suiden(["verify", folder, join(out, "changed")])).stdout).toContain("byte for byte");
  });

  test("lays keys over the file as a study that extends it would, and parameters over those", async () => {
    const folder = bandStudy({ parameters: { snowfall_factor: 0.9 } }, { "more/wet.csv": weatherCsv() });
    write(folder, { "same.yaml": "extends: .\nmodel: tank\nflow: null\nparameters: { snowfall_factor: 1.3 }\n" });
    const keys = { model: "tank", flow: null, weather: "more/*.csv", parameters: { snowfall_factor: 1.1 } };
    const study = await openStudy(folder, keys, QUIET);
    keys.model = "grid";
    expect((await study.run()).parameters.snowfall_factor).toBe(1.1);
    const [laid, filed] = [
      await study.run({ parameters: { snowfall_factor: 1.3 } }),
      await (await openStudy(join(folder, "same.yaml"), {}, QUIET)).run(),
    ];
    expect(flowOf(laid)).toEqual(flowOf(filed));
    expect(laid.table("flow").getChild("observed_m3s").nullCount).toBe(731);
  });

  test("gives each table the columns that its type promises", async () => {
    const result = await (await openStudy(bandStudy(), {}, QUIET)).run();
    const other = (name) =>
      result
        .table(name)
        .schema.fields.filter(
          (field) => !(String(field.type) === "Float64" && /_|^(lon|lat|slope|value)$/.test(field.name)),
        )
        .map((field) => `${field.name} ${String(field.type).replace(/<.*/, "")}`);
    expect(other("flow")).toEqual(["gauge Dictionary", "time Timestamp"]);
    expect(other("scores")).toEqual(["gauge Dictionary", "period Dictionary", "metric Dictionary"]);
    expect(other("parameters")).toEqual(["name Dictionary", "unit Dictionary"]);
    expect(other("balance")).toEqual(["year Int32"]);
    expect(other("basin")).toEqual(["time Timestamp"]);
    expect(other("cells")).toEqual(["cell Int32", "downstream Int32", "square Dictionary"]);
    expect(() => result.table("constructor")).toThrow(/no table "constructor". It has flow, balance/);
  });

  test("refuses every unknown key, option and parameter by name", async () => {
    const folder = bandStudy();
    const study = await openStudy(folder, {}, QUIET);
    expect(await problemsOf(() => openStudy(folder, { period: { strat: 1 } }))).toBe(
      'The keys given: there is no key "period.strat". Did you mean "start"?',
    );
    expect(await problemsOf(() => openStudy(folder, "tank"))).toMatch(/^openStudy: keys must be/);
    expect(await problemsOf(() => study.run({ paramters: {} }))).toMatch(/no key "paramters".*"parameters"/);
    expect(await problemsOf(() => study.run({ parameters: { snowfall: 1 } }))).toMatch(/"snowfall_factor"/);
    expect(await problemsOf(() => study.run({ parameters: { k_sl_mm_kd: Number.NaN } }))).toMatch(/k_sl_mm_kd/);
    expect(await problemsOf(() => study.calibrate({ runs: 0 }))).toMatch(/runs must be at least 1/);
    const { problems } = await (await openStudy(folder, { weather: "none.csv" })).check();
    expect(problems[0]).toMatch(/^The keys given: weather names .*none.csv, but there is no such file/);
  });

  test("tells each warning once, and keeps it with every result", async () => {
    const told = [];
    const study = await openStudy(bandStudy(), { hru: {} }, { warn: (message) => told.push(message) });
    const [, second] = [await study.run(), await study.run()];
    expect(told.filter((message) => message.includes("runs without hru"))).toHaveLength(1);
    expect(second.warnings).toEqual(told);
  });

  test("calibrates to the value that made the record", async () => {
    const folder = bandStudy();
    const made = await (await openStudy(folder, {}, QUIET)).run({ parameters: { snowfall_factor: 1.4 } });
    await made.write(join(folder, "made"));
    const rows = readFileSync(join(folder, "made/flow.csv"), "utf8").replace(
      "simulated_m3s,observed_m3s",
      "discharge_m3s",
    );
    write(folder, { "flow.csv": rows.replace(/(?<=\d),[\d.]*$/gm, "") });
    const study = await openStudy(folder, { calibration: { parameters: { snowfall_factor: [0.8, 2] } } }, QUIET);
    const result = await study.calibrate({ runs: 60, workers: 1 });
    expect(result.fitted.snowfall_factor).toBeCloseTo(1.4, 1);
    expect(result.table("trials").numRows).toBeLessThanOrEqual(60);
    await result.write(join(folder, "fit"));
    expect(flowOf(await study.run({ parameters: join(folder, "fit/parameters.yaml") }))).toEqual(flowOf(result));
  });
});

describe.each(["grid", "tank"])("the Basic Model Interface, with model: %s", (model) => {
  let folder = "";
  beforeAll(() => {
    folder = bandStudy({ ...PADDIES, model, methods: { ponding: "ponds" } });
  });
  async function start(keys = {}) {
    const basin = new Bmi();
    await basin.initialize(folder, keys, QUIET);
    return basin;
  }
  function flowOfSteps(basin) {
    const flow = [];
    while (basin.getCurrentTime() < basin.getEndTime()) {
      basin.update();
      flow.push(basin.getValueAtIndices("discharge_m3s", undefined, [basin.getGridSize(0) - 1])[0]);
    }
    return flow;
  }

  test("steps to the flow of a whole run", async () => {
    expect(flowOfSteps(await start())).toEqual(flowOf(await (await openStudy(folder, {}, QUIET)).run()));
  });

  test("with one Kc in every cell, gives the flow of that parameter", async () => {
    const basin = await start();
    basin.setValue("rice_kc", new Float64Array(basin.getGridSize(0)).fill(1.35));
    const flow = flowOfSteps(basin);
    expect(flow).toEqual(flowOfSteps(await start({ parameters: { kc_rice: 1.35 } })));
    expect(flow).not.toEqual(flowOfSteps(await start()));
  });

  test("books the water that a program adds", async () => {
    const basin = await start();
    basin.updateUntil(100);
    expect(basin.getCurrentDate()).toBe("2004-01-09");
    basin.setValue(
      "snow_mm",
      basin.getValue("snow_mm").map((mm) => mm + 25),
    );
    basin.updateUntil(basin.getEndTime());
    expect(basin.getBalance().map(({ coupled_mm }) => Number(coupled_mm.toFixed(9)))).toEqual([0, 25, 0]);
    expect(() => basin.update()).toThrow("The period has ended");
  });

  test("describes its variables, and refuses what it cannot do without changing anything", async () => {
    const basin = await start({ time_step_min: 720 });
    const count = basin.getGridSize(0);
    expect([basin.getVarUnits("discharge_m3s"), basin.getVarNbytes("snow_mm")]).toEqual(["m3 s-1", 8 * count]);
    expect([basin.getTimeStep(), basin.getEndTime()]).toEqual([0.5, 731]);
    expect(basin.getValue("area_km2").reduce((sum, km2) => sum + km2)).toBeCloseTo(100, 9);
    expect(basin.getInputVarNames()).toEqual(expect.arrayContaining(["pond_mm", "rice_kc"]));
    expect(() => basin.setValueAtIndices("snow_mm", [0, 1], [5, -1])).toThrow("cannot be -1 in cell 1");
    expect(basin.getValue("snow_mm")[0]).toBe(0);
    expect(() => basin.setValue("discharge_m3s", Array(count).fill(1))).toThrow("cannot be set");
    expect(() => basin.setValue("snow_mm", [1])).toThrow(`needs ${count} values`);
    expect(() => basin.setValueAtIndices("reservoir_mm", [0], [1])).toThrow("no such store");
    expect(() => basin.getValue("snow")).toThrow('no variable "snow"');
    expect(() => basin.updateUntil(0.7)).toThrow("not the end of a step");
    basin.finalize();
    expect(() => basin.update()).toThrow(InputError);
  });
});
