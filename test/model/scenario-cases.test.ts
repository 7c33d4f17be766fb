import { expect, test } from "vitest";
import { casesOf } from "../../model/analysis/scenario/cases.js";
import { describeMelt } from "../../model/analysis/scenario/melt-timing.js";

const membersOf = (...rows) =>
  rows.map(([scenario, climate, baseline, temperature_c = Number.NaN, precipitation_pct = Number.NaN], i) => ({
    member: i + 1,
    scenario,
    climate,
    baseline,
    temperature_c,
    precipitation_pct,
  }));
const CLIMATES = membersOf(
  ["base", "observed", 1],
  ["base", "A past", 2],
  ["base", "A", 2],
  ["base", "B", 1],
  ["late", "observed", 1],
  ["late", "A past", 2],
  ["late", "A", 2],
  ["late", "B", 1],
);
const rowsOf = (indicator, place, changes, baseline_mean = 180) =>
  changes.map((change, i) => ({ member: i + 1, indicator, place, baseline_mean, change }));
const melting = (members, changes, baseline_mean = 180, others = []) =>
  describeMelt(
    { members, summary: [...rowsOf("melt_half_day", "basin", changes, baseline_mean), ...others] },
    { id: "g", name: "Mouth" },
  );

test("projections are pooled, but never with a past", () => {
  expect(casesOf(CLIMATES).map(({ label, members }) => `${label}: ${members}`)).toEqual([
    "all 2 climates: 3,4",
    "A: 3",
    "B: 4",
    "late, all 2 climates: 7,8",
    "late: 5",
    "late, A past: 6",
    "late, A: 7",
    "late, B: 8",
  ]);
});

test("the melt's sentences give the median and the range, and join cases that agree", () => {
  expect(melting(CLIMATES, [0, 0, -20, 2, 0.2, 0, -20, 2])).toEqual([
    "Under “all 2 climates” and “late, all 2 climates”, half of the snow has melted 9 days earlier (from 20 days earlier to 2 days later).",
    "Under “late” and “late, A past”, half of the snow has melted on the same day.",
  ]);
});

test("they give the river's timing, and say when the snow is gone", () => {
  const members = membersOf(["base", "observed", 1], ["hot", "observed", 1], ["hot", "observed", 1]);
  const flows = [...rowsOf("flow_half_day", "other", [0, 1, 1]), ...rowsOf("flow_half_day", "g", [0, -40, -30])];
  expect(melting(members, [0, Number.NaN, Number.NaN], 180, flows)).toEqual([
    "Under “hot”, no snow is left to melt, and half of the year's flow has passed Mouth 35 days earlier (30 to 40).",
  ]);
  expect(melting(members, [Number.NaN, Number.NaN, Number.NaN], Number.NaN)).toEqual([]);
});

test("without cases they take warming alone from the surface", () => {
  const members = membersOf(
    ["base", "observed", 1],
    ["surface", "observed", 1, 2, 100],
    ["surface", "observed", 1, 2, 80],
  );
  expect(melting(members, [0, -1.2, -5])).toEqual([
    "Under 2 °C of warming alone, half of the snow has melted 1 day earlier.",
  ]);
});
