import { expect, test } from "vitest";
import { createRandom } from "../../model/core/random.js";
import { formatDate, parseDate } from "../../model/core/time.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { readStudy } from "../../pipeline/study/study.js";
import { pixel } from "../support/basins.js";
import { smallStudy, warningsOf } from "../support/studies.js";

const START = parseDate("1995-01-01");
const DAYS = 3653;
const random = createRandom(3);
const rainMm = Array.from({ length: DAYS }, () => (random.uniform() < 0.4 ? random.index(30) : 0));
const dayOf = (date) => (parseDate(date) - START) / 1440;

/** Station b catches twice what a does, and is 3 °C colder, or 5 °C in July. `change` alters b's row. */
async function seriesOfB(change, settings = {}) {
  const rows = rainMm.flatMap((mm, day) => {
    const date = formatDate(START + day * 1440);
    return [
      `a,${date},${mm},${day % 20}`,
      `b,${date},${change(date, [2 * mm, (day % 20) - (date.includes("-07-") ? 5 : 3)])}`,
    ];
  });
  const files = {
    "stations.csv": `id,lon,lat,elevation\na,${pixel(6, 8)},280\nb,${pixel(2, 2)},500\n`,
    "weather/all.csv": `station,date,precipitation_mm,temperature_c\n${rows.join("\n")}\n`,
  };
  const prepared = await prepare(readStudy(smallStudy({ flow: null, ...settings }, files)));
  const { series, period } = prepared.setup.forcing;
  const on = (variable, date) => series[variable].values[(2 * (parseDate(date) - period.start)) / 1440 + 1];
  return { ...prepared, warnings: warningsOf(prepared), on };
}

const wetDay = (year) =>
  formatDate(START + rainMm.findIndex((mm, day) => day >= dayOf(`${year}-03-01`) && mm > 0) * 1440);
const failing = (date, [mm, c]) => [date >= "2003" ? mm / 4 : mm, c];

test("a rain gauge that starts to miss most of its rain is reported, and its usual ratio stands in", async () => {
  const { on, warnings, fallbacks } = await seriesOfB(failing);
  expect(warnings).toEqual([
    expect.stringMatching(/"b" caught far less .* 2003-01-01 to 2003-12-31 \(25 %\), 2004-01-01/),
  ]);
  expect(on("precipitation_mm", wetDay(2004))).toBe(2 * rainMm[dayOf(wetDay(2004))]);
  expect(fallbacks[0]).toMatchObject({ variable: "precipitation_mm", days: 731 });
});

test("as_given leaves the records alone", async () => {
  const { on, warnings } = await seriesOfB(failing, { station_records: "as_given" });
  expect([on("precipitation_mm", wetDay(2004)), warnings]).toEqual([rainMm[dayOf(wetDay(2004))] / 2, []]);
});

test("a year that is a quarter low is taken as measured", async () => {
  expect((await seriesOfB((date, [mm, c]) => [date >= "2004" ? 0.75 * mm : mm, c])).warnings).toEqual([]);
});

test("a gauge is not blamed for a lone neighbour that starts to write tenths", async () => {
  const { warnings, fallbacks } = await seriesOfB((date, [mm, c]) => [date >= "2001" ? 10 * mm : mm, c]);
  expect([warnings, fallbacks.filter(({ variable }) => variable === "precipitation_mm")]).toEqual([
    [
      expect.stringMatching(/"b" has a daily mean/),
      expect.stringMatching(/"b" has far more .* \(1000 %\).* used as given/),
    ],
    [],
  ]);
});

test("the years before a thermometer was set up follow its monthly differences, whatever period is run", async () => {
  const late = (date, [mm, c]) => [mm, date < "2000" ? "" : c];
  for (const settings of [{}, { period: { start: "1996-01-01", end: "1997-12-31" } }]) {
    const { on } = await seriesOfB(late, settings);
    for (const [date, colder] of [
      ["1996-02-10", 3],
      ["1996-07-10", 5],
    ])
      expect(on("temperature_c", date)).toBe((dayOf(date) % 20) - colder);
  }
});

test("a gap of months is left to the interpolation", async () => {
  const { on } = await seriesOfB((date, row) => (date >= "2001-02" && date < "2001-11" ? ["", ""] : row));
  expect([on("temperature_c", "2001-05-05"), on("precipitation_mm", "2001-05-05")]).toEqual([Number.NaN, Number.NaN]);
});
