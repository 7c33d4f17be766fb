import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { trimSetup } from "../../model/analysis/calibration/problem.js";
import { compareSlopes } from "../../model/analysis/slope-comparison.js";
import { simulate } from "../../model/basin/simulate.js";
import { catchmentWithin } from "../../model/land/hillslope/catchment.js";
import { storageAtMm, storageCurves } from "../../model/land/hillslope/curves.js";
import { elementAreaM2 } from "../../model/land/hillslope/elements.js";
import { steadyWaterM, topsoilOf } from "../../model/land/hillslope/equations.js";
import { designStorm, runDistributed } from "../../model/land/hillslope/storm.js";
import { totalAreaM2 } from "../../model/terrain/cells.js";
import { writeExample } from "../../pipeline/example.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { readStudy } from "../../pipeline/study/study.js";
import { DAY } from "../support/basins.js";
import { readCsv } from "../support/shared.js";
import { PAPER, relativeError } from "../support/slopes.js";
import { problemsOf, scratch, smallStudy, suiden } from "../support/studies.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);
const slopeStudy = (settings, files) =>
  smallStudy({ model: "hillslope", hillslope: { channel_km2: 3 }, ...settings }, files);
const prepareSlopes = (...args) => prepare(readStudy(slopeStudy(...args)));

describe("the example", () => {
  let [daido, ground] = [];
  beforeAll(async () => {
    const folder = scratch();
    await writeExample("daido", folder);
    daido = await prepare(readStudy(folder));
    ground = daido.terrain.hillslopes;
  });

  test("has elements that cover each sub-basin once, and drain it all to its channels", () => {
    const { elements, subbasins } = ground;
    const drainedM2 = new Float64Array(subbasins.count);
    for (const [element, below] of elements.next.entries())
      if (below < 0)
        drainedM2[elements.subbasin[element]] += elements.upslopeM2[element] + elementAreaM2(elements, element);
    for (const [index, m2] of subbasins.areaM2.entries())
      expect(relativeError(drainedM2[index], m2)).toBeLessThan(1e-9);
    expect(elements.next.every((below, element) => below < 0 || below > element)).toBe(true);
    expect(daido.warnings).toEqual([]);
  });

  test("stores in its classes what its elements do one by one", () => {
    const { elements, slopes } = ground;
    const soil = topsoilOf(PAPER);
    const curves = storageCurves(slopes, soil);
    for (const mmH of [0.01, 0.3, 5, 60]) {
      const exactM3 = elements.lengthM.map((lengthM, i) => {
        const strip = { lengthM, sine: elements.sine[i], aboveM: elements.upslopeM2[i] / elements.widthM[i] };
        return steadyWaterM(soil, strip, mmH / 3.6e6) * elementAreaM2(elements, i);
      });
      const lumpedM3 = slopes.lumps.map(({ areaM2 }, lump) => (storageAtMm(curves[lump], mmH) * areaM2) / 1000);
      expect(relativeError(sum(lumpedM3), sum(exactM3))).toBeLessThan(0.005);
    }
  });

  test("comes nearer the distributed run with each added stage, and nearest in the large storm", () => {
    const { storms } = compareSlopes(ground, PAPER, { rainsMm: [235, 50], stages: [1, 3, 10] });
    const [large, small] = storms.map(({ runs }) => runs.slice(1));
    expect(large[0].nse).toBeGreaterThan(Math.max(0.95, small[0].nse));
    for (const [one, three, ten] of [large, small]) {
      expect(three.gapAfterPct).toBeLessThan(one.gapAfterPct);
      expect(ten.gapAfterPct).toBeLessThan(three.gapAfterPct);
    }
    expect(sum(storms[0].hourlyMm)).toBeCloseTo(235, 9);
  });

  test("gives a catchment within a limit, whose distributed run keeps its water", () => {
    const part = catchmentWithin(ground, 12_000);
    expect(part.elements.count).toBeLessThan(12_000);
    const [before, after] = [0, 72].map((hours) => runDistributed(part, PAPER, designStorm(100).slice(0, hours)));
    const keptM3 = after.storedM3 - before.storedM3 + 3600 * sum(after.flowM3s);
    // The channels hold about as much at the end as at the start.
    expect(relativeError(keptM3, 0.1 * totalAreaM2(part.subbasins))).toBeLessThan(0.002);
    expect(catchmentWithin(ground, 1e9).elements).toEqual(ground.elements);
    expect(catchmentWithin(ground, 1).subbasins.count).toBe(1);
  });

  test("keeps a tributary's flow when calibration trims the rest away", () => {
    const { setup, parameters } = daido;
    const cell = setup.cells.channelLengthM.findLastIndex((m, i) => m > 0 && setup.cells.upstreamAreaM2[i] < 4e6);
    const period = { start: setup.period.start, end: setup.period.start + 60 * DAY };
    const whole = { ...setup, period, warmupYears: 0, gaugeCells: [cell] };
    const trimmed = trimSetup(whole, period, [cell]).setup;
    expect(trimmed.cells.count).toBeLessThan(setup.cells.count);
    expect(simulate(trimmed, parameters).dischargeM3s).toEqual(simulate(whole, parameters).dischargeM3s);
  });
});

describe("model: hillslope", () => {
  test.each([
    ["by default", {}],
    [
      "in hours, with substeps and a delay",
      { time_step_min: 60, routing_substeps: 2, parameters: { runoff_delay_d: 1 } },
    ],
    ["through bedrock", { routing_substeps: 3, parameters: { slope_bedrock_share: 0.6 } }],
    ["under two layers", { methods: { heat_balance: "two_layer" } }],
    ["in thin, tight soil", { parameters: { slope_soil_m: 0.001, slope_conductivity_ms: 1e-8 } }],
    [
      "in deep, open soil",
      { parameters: { slope_soil_m: 100, slope_conductivity_ms: 10, slope_retention_exponent: 100 } },
    ],
  ])("closes its balance and restarts exactly %s", async (_, settings) => {
    const { setup, parameters } = await prepareSlopes(settings);
    let leastMm = 0;
    const onStep = ({ state }) => {
      leastMm = Math.min(leastMm, ...state.slope_water_mm);
    };
    const whole = simulate(setup, parameters, { onStep });
    expect(leastMm).toBe(0);
    for (const year of whole.balance) expect(Math.abs(year.residual_mm)).toBeLessThan(1e-8);
    expect(whole.balance[1].evapotranspiration_mm).toBeGreaterThan(100);

    const cut = setup.period.start + 500 * DAY;
    const first = simulate({ ...setup, period: { ...setup.period, end: cut } }, parameters);
    const initialState = JSON.parse(JSON.stringify(first.saveState()));
    expect(Math.max(...initialState.values.snow_mm)).toBeGreaterThan(0);
    const second = simulate({ ...setup, period: { ...setup.period, start: cut } }, parameters, { initialState });
    expect([...first.dischargeM3s[0], ...second.dischargeM3s[0]]).toEqual([...whole.dischargeM3s[0]]);
  });

  test("lets the bedrock's flow fall to 1/e in its recession time, once the slopes are dry", async () => {
    const parameters = { slope_bedrock_share: 1, slope_bedrock_recession_d: 200 };
    const prepared = await prepareSlopes({ parameters, period: { warmup_years: 0 } });
    prepared.setup.forcing.series.precipitation_mm.values.fill(0);
    const [flow] = simulate(prepared.setup, prepared.parameters).dischargeM3s;
    expect(flow[700] / flow[500]).toBeCloseTo(Math.exp(-1), 2);
  });

  test("has one cell for each sub-basin in the paper's form", async () => {
    const { setup, terrain } = await prepareSlopes({ hillslope: { stages: 1, band_m: 9000 } });
    expect(setup.cells.count).toBe(terrain.hillslopes.subbasins.count);
  });

  test("refuses bad settings by name", async () => {
    expect(await problemsOf(slopeStudy({ hillslope: { stages: 0 } }))).toContain("hillslope.stages");
    expect(await problemsOf(slopeStudy({ parameters: { slope_soil_m: 0 } }))).toContain("slope_soil_m");
  });

  test("calibrates its own parameters", async () => {
    const folder = slopeStudy();
    const { code, stdout, stderr } = await suiden(["calibrate", folder, "--runs", "30", "--workers", "1"]);
    expect(code, stderr).toBe(0);
    expect(stdout).toContain("slope_conductivity_ms");
    expect(readCsv(join(folder, "calibration/cells.csv"))[0]).toHaveProperty("slope_water_mm");
  });
});

describe("suiden slopes", () => {
  test("compares the runs on a study of another model", async () => {
    const { stdout } = await suiden(["slopes", smallStudy(), "--rain-mm", "80", "--stages", "1,4"]);
    expect(stdout).toMatch(/80 +Distributed[^\n]+\n80 +Lumped[^\n]+\n80 +4 stages/);
  });

  test("prints hydrographs", async () => {
    const { stdout } = await suiden(["slopes", slopeStudy(), "--rain-mm", "80", "--stages", "2", "--hydrographs"]);
    const lines = stdout.trim().split("\n");
    expect([lines[0], lines.length]).toEqual(["storm_mm,run,hour,rain_mm,discharge_m3s", 1 + 2 * 72]);
  });

  test("refuses a bad list", async () => {
    const { code, stderr } = await suiden(["slopes", slopeStudy(), "--stages", "1,0"]);
    expect([code, stderr]).toEqual([1, expect.stringContaining("whole number from 1 to 50")]);
    expect((await suiden(["slopes", slopeStudy(), "--rain-mm", "235126"])).stderr).toContain("at most 2000 mm");
  });
});
