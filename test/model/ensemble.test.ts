import { describe, expect, test } from "vitest";
import { compareMembers } from "../../model/analysis/ensemble/compare.js";
import { reduceDaily } from "../../model/analysis/ensemble/record.js";
import { wholeSeasons } from "../../model/analysis/ensemble/spans.js";
import { exceededOnceIn, quantiles, spreadOut } from "../../model/analysis/ensemble/statistics.js";
import { calendarDay, formatDate, parseDate } from "../../model/core/time.js";

const upTo = (count) => Array.from({ length: count }, (_, i) => count - i);
const between = (start, end) => ({ start: parseDate(start), end: parseDate(end) });
const season = (first, last) => ({ first: calendarDay(...first), last: calendarDay(...last) });

test("quantiles are R's: quantile(1:10, c(.05, .5, .95))", () => {
  expect(quantiles([...upTo(10), Number.NaN], [0.05, 0.5, 0.95])).toEqual(
    [1.45, 5.5, 9.55].map((x) => expect.closeTo(x, 12)),
  );
  expect(quantiles([], [0.5])).toEqual([Number.NaN]);
});

test("one year in ten is the largest of 9, the second of 19, between them for 14, and unknown for 8", () => {
  expect([9, 19, 14, 8].map((count) => exceededOnceIn(10, upTo(count)))).toEqual([9, 18, 13.5, Number.NaN]);
});

test("spread-out points leave a huddle, and none comes twice", () => {
  const points = [[0.5], [0.51], [0.5], [0], [0.9], [0.51]];
  expect(spreadOut(points, 0, 3)).toEqual([0, 3, 4]);
  expect(spreadOut(points, 0, 6)).toEqual([0, 3, 4, 1]);
});

test("only whole seasons count, be they across New Year or all year long", () => {
  const period = between("2003-01-01", "2005-01-01");
  expect(wholeSeasons(period, season([11, 1], [2, 28]))).toEqual([{ label: 2003, days: [304, 425] }]);
  expect(wholeSeasons(period, season([1, 1], [12, 31])).map(({ days }) => days)).toEqual([
    [0, 365],
    [365, 731],
  ]);
});

describe("a member's indicators", () => {
  const period = between("2001-01-01", "2003-01-01");
  function reduce(latitude, series) {
    const dates = Array.from({ length: 730 }, (_, day) => formatDate(period.start + 1440 * day));
    const daily = Object.entries(series).map(([name, on]) => ({
      name,
      place: "p",
      values: Float64Array.from(dates, on),
    }));
    const { years, months } = reduceDaily(daily, { period, latitude, riceSeason: season([9, 21], [10, 10]) });
    return {
      months,
      ...Object.fromEntries(years.map(({ indicator, year, value }) => [`${indicator} ${year}`, value])),
    };
  }

  test("a melt across New Year is one melt", () => {
    const { months: _, ...years } = reduce(37, {
      melt_mm: (date) => (date >= "2001-12-22" && date <= "2002-01-10" ? 5 : 0),
    });
    // 22 December begins 82 days after 1 October does.
    expect(years).toEqual({
      "melt_mm 2002": 100,
      "melt_start_day 2002": 84,
      "melt_half_day 2002": 92,
      "melt_end_day 2002": 100,
    });
  });

  test("so is a southern melt across 1 October, and a trace has no timing", () => {
    const melt = (mm) => ({ melt_mm: (date) => (date >= "2001-09-21" && date <= "2001-10-10" ? mm : 0) });
    expect(reduce(-37, melt(5))).toMatchObject({ "melt_mm 2001": 100, "melt_half_day 2001": 183 });
    expect(reduce(-37, melt(0.01))["melt_half_day 2001"]).toBeNaN();
  });

  test("a flow that rises by 1 a day has closed forms", () => {
    const record = reduce(37, { mean_flow_m3s: (_, day) => day - 272 });
    expect(record).toMatchObject({
      "mean_flow_m3s 2002": 183,
      "peak_flow_m3s 2002": 365,
      "low_flow_7d_m3s 2002": 4,
      "flow_355d_m3s 2002": 11,
    });
    expect(record.months[9]).toMatchObject({ month: 10, value: 16 + 365 / 2 });
  });

  test("a season's shortage is not split by the water year", () => {
    const record = reduce(37, { demand_m3: () => 4, shortage_m3: (date) => (date < "2002" ? 1 : 0) });
    expect(record).toMatchObject({
      "demand_m3 2001": 80,
      "shortage_m3 2001": 20,
      "shortage_pct 2001": 25,
      "shortage_pct 2002": 0,
    });
  });
});

test("a member is compared with its own baseline, and with nothing where that lacks the place", () => {
  const rows = (member, place, factor) =>
    upTo(19).map((value) => ({ member, indicator: "shortage_m3", place, value: factor * value }));
  const { summary, shortages } = compareMembers(
    [1, 2, 2].map((baseline, i) => ({ member: i + 1, baseline })),
    [...rows(1, "a", 1), ...rows(2, "a", 2), ...rows(3, "a", 3), ...rows(3, "new", 1)],
  );
  expect(summary[2]).toMatchObject({ mean: 30, baseline_mean: 20, change: 10, change_pct: 50 });
  expect(summary[3]).toMatchObject({ mean: 10, change: Number.NaN });
  expect(shortages[2]).toMatchObject({ seasons: 19, shortage_1_in_10_m3: 54, baseline_1_in_10_m3: 36 });
});
