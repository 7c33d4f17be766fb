import { tableFromIPC } from "apache-arrow";
import { beforeAll, expect, test } from "vitest";
import { OBSERVATIONS } from "../../pipeline/features.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { Stamps } from "../../pipeline/results/table.js";
import { computeSite } from "../../pipeline/site/chapters.js";
import { inflate } from "../../pipeline/site/compress.js";
import { filtered, withoutValues } from "../../pipeline/site/withhold.js";
import { readStudy } from "../../pipeline/study/study.js";
import { PLANTED, plantedIn, plantedStudy } from "../support/planted.js";

const dataOf = async (withhold) =>
  (await computeSite(await prepare(readStudy(plantedStudy({ site: { withhold } }))))).data;

let full = {};
beforeAll(async () => {
  full = await dataOf([]);
});

test("a site that withholds nothing has every planted value", () => {
  expect(plantedIn(full)).toEqual(PLANTED);
});

test.each(Object.keys(OBSERVATIONS))(
  "withholding %s takes out its values, and keeps the others and the scores",
  async (kind) => {
    const data = await dataOf([kind]);
    const found = plantedIn(data);
    expect(found[kind]).toEqual([]);
    for (const other of Object.keys(OBSERVATIONS).filter((key) => key !== kind))
      expect(found[other]).toContain(PLANTED[other][0]);
    for (const name of ["review.json", "snow.json", "cold-regions.json"]) expect(data[name]).toBe(full[name]);
    expect(JSON.parse(data["summary.json"]).scores).toEqual(JSON.parse(full["summary.json"]).scores);
  },
);

test("without the weather, the basin's series keep each month's mean and no day's value", async () => {
  const [before, after] = [full, await dataOf(["weather"])].map((data) => tableFromIPC(inflate(data["basin.arrows"])));
  for (const name of ["precipitation_mm", "rain_mm", "temperature_c"]) {
    const [days, means] = [before, after].map((table) => table.getChild(name).toArray().subarray(0, 31));
    expect(new Set(means).size).toBe(1);
    expect(means[0]).toBeCloseTo(days.reduce((sum, value) => sum + value) / 31, 4);
  }
});

test("a storm keeps its total rain, and loses its flow and its rain's course", () => {
  const withheld = ["weather", "flow"];
  const steps = {
    gauge: ["g", "g", "g", "g"],
    start: ["first", "first", "second", "second"],
    time: new Stamps(Float64Array.of(10, 20, 30, 40), 10),
    rain_mm: Float64Array.of(1, 3, 10, 0),
    observed_base_m3s: Float64Array.of(1, 2, 3, 4),
    simulated_m3s: Float64Array.of(5, 6, 7, 8),
  };
  expect(filtered(steps, withheld)).toEqual({
    ...steps,
    rain_mm: Float64Array.of(2, 2, 5, 5),
    observed_base_m3s: new Float64Array(4).fill(Number.NaN),
  });
  const [one, none] = [Float64Array.of(1), Float64Array.of(Number.NaN)];
  expect(filtered({ intensity_mm_h: one, observed_peak_m3s_km2: one, relative_error_pct: one }, withheld)).toEqual({
    intensity_mm_h: none,
    observed_peak_m3s_km2: none,
    relative_error_pct: one,
  });
  expect(filtered({ main_river_m: one }, withheld, { main_river_m: "flow" })).toEqual({ main_river_m: none });
});

test("a warning keeps its files, lines, names and dates", () => {
  expect(withoutValues('w/2003.csv, line 12: discharge_m3s of "No. 7" at 2004-06-01T03:00 is -1.5e-7, not 12.5.')).toBe(
    'w/2003.csv, line 12: discharge_m3s of "No. 7" at 2004-06-01T03:00 is …, not ….',
  );
});
