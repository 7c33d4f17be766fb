/** Demand from the crop, cropping, rights and ponds, against hand calculations. A cell has 86.4 ha, so 1 mm/d is 0.01 m³/s. */
import { describe, expect, test } from "vitest";
import { scheduleOf } from "../../model/core/schedule.js";
import { leapYearDay } from "../../model/core/time.js";
import { seasonsOf } from "../../model/land/paddy/calendar.js";
import { effectiveRainMm, USUAL_EFFECTIVE_RAIN } from "../../model/land/paddy/need.js";
import { levelAtM, storageAtM3 } from "../../model/works/irrigation/lake.js";
import { ruleReleaseM3s } from "../../model/works/irrigation/rule.js";
import { longestDry } from "../../model/works/irrigation/seasons.js";
import { DAY, START, setupOf } from "../support/basins.js";
import { district, FROM_START, PLAIN, reservoir, runWorks, valley, weir } from "../support/works.js";

const near = (values, digits = 6) => values.map((value) => expect.closeTo(value, digits));
const DRY = { precipitation_mm: 0, temperature_c: 20, pet_mm: 3 };
/** A pond loses 3 mm to the air and 5 mm to the ground. Puddling takes 12 mm on each of two days. */
const FIELD = { ...PLAIN, irrigation_efficiency: 0.5, puddling_mm: 24, transplanting_d: 2, growing_d: 100 };
const source = (cell, maintenanceM3s, more) => reservoir(cell, 1e10, { initialM3: 1e9, maintenanceM3s, ...more });
const record = (...values) => ({ start: START, stepMinutes: DAY, values: Float64Array.from(values) });

function run(cells, days, works, { weather = {}, parameters = {}, ...settings } = {}) {
  const all = { reservoirs: [], weirs: [], districts: [], demand: "crop", releases: "on_time", ...works };
  const setup = setupOf(cells, days, { ...DRY, ...weather }, { riceSeason: FROM_START, works: all, ...settings });
  return runWorks(setup, { ...FIELD, ...parameters });
}

const oneField = (days, own = {}, settings = {}) =>
  run(
    valley(2, [1]),
    days,
    { reservoirs: [source(0, 5)], weirs: [weir(0, 0)], districts: [district([1], own)] },
    settings,
  );
/** On the field, which gets half of what the weir takes. */
const netMm = (result) => result.of("districts", "demand_m3s").map((m3s) => 50 * m3s);

describe("the crop's demand", () => {
  test("is the puddling water, then the losses with refilling, less the rain, and nothing after harvest", () => {
    const weather = { precipitation_mm: (day) => ({ 6: 3, 7: 15 })[day] ?? 0 };
    const result = oneField(13, {}, { weather, parameters: { growing_d: 9, management_depth_mm: 18 } });
    // The pond has 16 mm when planting starts, so 2 mm more fill it. Day 8's rain leaves 7 mm for day 9.
    expect(netMm(result)).toEqual(near([12, 12, 10, 8, 8, 8, 5, 0, 1, 8, 8, 0, 0]));
    expect(result.of("districts", "shortage_m3s")).toEqual(Array(13).fill(0));
    expect(result.of("districts", "dry_ha")).toEqual(Array(13).fill(0));
  });

  test("asks nothing while drained, and refills over three days", () => {
    const paddyCalendar = [{ first: 279, last: 281, drained: true }];
    const result = oneField(12, {}, { paddyCalendar, parameters: { management_depth_mm: 30, paddy_outlet_mm: 40 } });
    expect(netMm(result).slice(5)).toEqual(near([0, 0, 0, 18, 18, 10, 8]));
  });

  test("adds the through-flow, which returns with the losses", () => {
    const result = oneField(8, {}, { parameters: { through_flow_mm_d: 4 } });
    expect([netMm(result)[7], result.cell("irrigation_mm", 1)[7]]).toEqual(near([12, 8]));
    expect(result.of("districts", "loss_m3s")[7]).toBeCloseTo(0.16, 9);
  });

  test("takes a stated depth, less the rain that plans count", () => {
    const rain = [4.9, 5, 20, 80, 143];
    expect(rain.map((mm) => effectiveRainMm(mm, USUAL_EFFECTIVE_RAIN))).toEqual([0, 4, 16, 64, 64]);
    const weather = { precipitation_mm: (day) => rain[day - 3] ?? 0 };
    expect(netMm(oneField(9, { requirementMmD: 20 }, { weather }))).toEqual(near([12, 12, 20, 20, 16, 4, 0, 0, 20]));
  });

  test("keeps a stated canal flow when the fields are empty", () => {
    const result = oneField(3, { canalM3s: 0.07 }, { riceSeason: { first: 115, last: 253 } });
    expect(result.of("districts", "intake_m3s")).toEqual(near([0.07, 0.07, 0.07]));
  });

  test("does not ask again for water that was lacking, and counts the dry and the lost rice", () => {
    const flow = [
      [1, 0],
      [leapYearDay(10, 1), 5],
      [leapYearDay(10, 7), 0],
    ];
    const works = { reservoirs: [source(0, flow)], weirs: [weir(0, 0)], districts: [district([1])], lostAfterD: 10 };
    const [season] = run(valley(2, [1]), 20, works).seasons;
    // From 20 mm the pond falls to 12 and 4, which is half of a day's loss, and is then empty for 12 days.
    expect([season.shortage_river_m3, season.dry_ha_d, season.lost_ha]).toEqual(
      near([14 * 0.16 * 86_400, 12.5 * 86.4, 86.4]),
    );
    expect([season.whole, season.days, season.return_ratio]).toEqual([false, 20, Number.NaN]);
    expect(longestDry([0, 5, 9, 9, 7, 0, 9, 9], 3)).toBe(7);
  });

  test("leaves no field dry once the weir has water again, even if light rain lowers the need", () => {
    const flow = [
      [1, 5],
      [leapYearDay(10, 5), 0],
      [leapYearDay(10, 10), 5],
    ];
    const works = { reservoirs: [source(0, flow)], weirs: [weir(0, 0)], districts: [district([1])] };
    const result = run(valley(2, [1]), 12, works, { weather: { precipitation_mm: (day) => (day === 9 ? 3 : 0) } });
    expect(result.of("districts", "dry_ha").slice(8)).toEqual(near([86.4, 0, 0, 0]));
  });

  test("cutting the requirement hides a shortage, but not the dry fields", () => {
    const works = (requirementMmD) => ({
      demand: "planned",
      reservoirs: [source(0, 0.1)],
      weirs: [weir(0, 0)],
      districts: [district([1], { requirementMmD })],
    });
    const [full, cut] = [12, 5].map((mm) => run(valley(2, [1]), 30, works(mm)).seasons[0]);
    expect([full.shortage_m3 > 0, cut.shortage_m3]).toEqual([true, 0]);
    expect(cut.dry_ha_d).toBeGreaterThan(0);
    expect(cut.dry_ha_d).toBeCloseTo(full.dry_ha_d, 6);
  });

  test("is met in time by a reservoir far up a slow river, which releases no more than is lacking", () => {
    const cells = valley(6, [5]);
    cells.channelLengthM.fill(20_000);
    const works = {
      reservoirs: [reservoir(0, 1e8, { initialM3: 1e7, serves: 0 })],
      weirs: [weir(4, 0, { passM3s: 0.05 })],
      districts: [district([5])],
    };
    const result = run(cells, 10, works, { stepMinutes: 360 });
    expect(Math.max(...result.of("districts", "shortage_m3s"))).toBe(0);
    const needed = result.of("districts", "demand_m3s").map((m3s) => (m3s > 0 ? m3s + 0.05 : 0));
    expect(result.of("reservoirs", "irrigation_m3s")).toEqual(near(needed));
    expect(result.cell("discharge_m3s", 2)).toEqual(near(needed));
  });
});

describe("cropping", () => {
  const crop = (first, last, more) => ({ season: { first, last }, calendar: [], ...more });

  test("shares of a district add up, and land out of rice asks nothing", () => {
    const [early, late] = [crop(274, 300), crop(278, 310, { puddlingD: 4 })];
    const alone = (crops) => oneField(30, { croppings: [{ share: 1, crops }] }).cell("irrigation_mm", 1);
    const croppings = [
      { share: 0.5, crops: [early] },
      { share: 0.3, crops: [late] },
      { share: 0.2, crops: [] },
    ];
    const [first, second] = [alone([early]), alone([late])];
    expect(oneField(30, { croppings }).cell("irrigation_mm", 1)).toEqual(
      near(first.map((mm, day) => 0.5 * mm + 0.3 * second[day])),
    );
  });

  test("has a season for each crop, across the new year", () => {
    const croppings = [{ share: 1, crops: [crop(280, 330), crop(331, 30), crop(60, 100)] }];
    const { seasons } = oneField(220, { croppings });
    expect(seasons.map(({ year, start, end, whole }) => [year, start, end, whole])).toEqual([
      [2003, "2003-10-07", "2003-11-26", true],
      [2003, "2003-11-27", "2004-01-30", true],
      [2004, "2004-03-01", "2004-04-10", true],
    ]);
    expect(seasonsOf([{ crops: [crop(120, 250)] }, { crops: [crop(100, 200)] }])).toEqual([{ first: 100, last: 250 }]);
  });

  test("counts a field that never got its puddling water as lost", () => {
    const works = {
      weirs: [weir(0, 0)],
      districts: [district([1], { croppings: [{ share: 1, crops: [crop(274, 280)] }] })],
    };
    expect(run(valley(2, [1]), 9, works).seasons[0].lost_ha).toBeCloseTo(86.4, 9);
  });

  test("supplementary paddies wait for the rain, and then ask only for what keeps them wet", () => {
    const croppings = [{ share: 1, water: "supplementary", crops: [crop(274, 300)] }];
    const weather = { precipitation_mm: (day) => (day === 2 ? 29 : 0) };
    expect(netMm(oneField(7, { croppings }, { weather }))).toEqual(near([0, 0, 0, 0, 3, 8, 8]));
  });

  test("flood-fed paddies fill from what their stream carries beyond a depth, and pumped ones from below", () => {
    const flow = [
      [1, 0.1],
      [leapYearDay(10, 3), 0.35],
    ];
    const supplied = (water, more) =>
      run(
        valley(2, [1]),
        4,
        { reservoirs: [source(0, flow)] },
        { croppings: [{ share: 1, water, crops: [crop(274, 300)], ...more }] },
      );
    // 10 mm/d over the two cells is 0.2 m³/s, which leaves 15 mm for the paddies.
    expect(supplied("flood", { floodMmD: 10 }).cell("irrigation_mm", 1)).toEqual(near([0, 0, 15, 15]));
    const pumped = supplied("groundwater");
    expect(pumped.cell("irrigation_mm", 1).slice(0, 2)).toEqual(near([12, 12]));
    expect(pumped.cell("discharge_m3s", 1)).toEqual(near([0.1, 0.1, 0.35, 0.35]));
  });

  test("wells make up what the weir lacks, within their capacity", () => {
    const works = { reservoirs: [source(0, 0.1)], weirs: [weir(0, 0)], districts: [district([1], { wellsM3s: 0.05 })] };
    const result = run(valley(2, [1]), 1, works);
    expect([result.of("districts", "pumped_m3s")[0], result.cell("irrigation_mm", 1)[0]]).toEqual(near([0.05, 10]));
  });
});

describe("rights", () => {
  /** Each district plans for 0.24 m³/s. */
  const planned = (cells, days, works) => run(cells, days, { demand: "planned", ...works });
  const causes = (result, day, index = 0) =>
    ["capacity", "right", "river"].map((name) => result.of("districts", `shortage_${name}_m3s`, index)[day]);

  test("part a shortage among the capacity, the right and the river", () => {
    const rightM3s = [
      [1, 0.3],
      [leapYearDay(10, 2), 0.15],
    ];
    const works = {
      reservoirs: [source(0, 0.13)],
      weirs: [weir(0, 0, { capacityM3s: 0.2, rightM3s, passM3s: 0.02 })],
      districts: [district([1])],
    };
    const result = planned(valley(2, [1]), 2, works);
    expect([causes(result, 0), causes(result, 1)]).toEqual([near([0.04, 0, 0.09]), near([0.04, 0.05, 0.04])]);
  });

  test("end with the year's volume, and begin again on its first day", () => {
    const yearlyRight = { volumeM3: 0.6 * 86_400, firstDay: 279 };
    const result = planned(valley(2, [1]), 7, {
      reservoirs: [source(0, 1)],
      weirs: [weir(0, 0, { yearlyRight })],
      districts: [district([1])],
    });
    expect(result.of("weirs", "intake_m3s")).toEqual(near([0.24, 0.24, 0.12, 0, 0, 0.24, 0.24]));
    expect(causes(result, 2)).toEqual(near([0, 0.12, 0]));
  });

  test.each([
    [undefined, 1, [0.06, 0.24]],
    [1, 2, [0.24, 0.06]],
    [1, 1, [0.24, 0.06]],
  ])("with priorities %s above and %s below, share 0.3 m³/s as %j", (above, below, expected) => {
    const weirs = [weir(0, 0, { priority: above }), weir(1, 1, { priority: below })];
    const result = planned(valley(4, [2, 3]), 1, {
      reservoirs: [source(0, 0.3)],
      weirs,
      districts: [district([2]), district([3])],
    });
    expect([0, 1].map((index) => result.of("weirs", "intake_m3s", index)[0])).toEqual(near(expected));
    expect(causes(result, 0)).toEqual(near([0, 0.24 - expected[0], 0]));
    expect(result.cell("discharge_m3s", 0)[0]).toBeCloseTo(expected[1], 9);
  });

  test("a recorded intake replaces the demand where it has a value", () => {
    const works = {
      reservoirs: [source(0, 0.4)],
      weirs: [weir(0, 0, { imposed: record(0.1, Number.NaN, 0.5) })],
      districts: [district([1])],
    };
    expect(planned(valley(2, [1]), 3, works).of("weirs", "intake_m3s")).toEqual(near([0.1, 0.24, 0.4]));
  });
});

describe("a reservoir", () => {
  const alone = (days, own) => run(valley(1, []), days, { reservoirs: [reservoir(0, 1e6, own)] });

  test("keeps its dead storage, and evaporates from its surface", () => {
    expect(alone(3, { maintenanceM3s: 5, deadM3: 3e5 }).of("reservoirs", "storage_m3")).toEqual(
      near([568_000, 3e5, 3e5]),
    );
    const levels = [
      [100, 0],
      [110, 2e5],
      [114, 1e6],
    ];
    expect(alone(1, { levels, evaporationFactor: 0.5 }).of("reservoirs", "storage_m3")).toEqual(
      near([1e6 - 0.0015 * 2e5]),
    );
    expect([levelAtM(levels, 6e5), storageAtM3(levels, 105), storageAtM3(levels, 115)]).toEqual([112, 1e5, Number.NaN]);
  });

  test("follows recorded inflow, a negative one too, and release or storage", () => {
    const inflow = record(2, -1, 1);
    const released = alone(3, {
      initialM3: 5e5,
      maintenanceM3s: 3,
      imposed: { inflow, release: record(1, 0, Number.NaN) },
    });
    expect(released.of("reservoirs", "outflow_m3s")).toEqual(near([1, 0, 3]));
    expect(released.of("reservoirs", "storage_m3")).toEqual(near([586_400, 5e5, 327_200]));
    const held = alone(1, { initialM3: 5e5, imposed: { inflow, storage: record(413_600) } });
    expect(held.of("reservoirs", "outflow_m3s")).toEqual(near([3]));
  });

  test("hedges below its target, and empties its flood space", () => {
    const flat = (value) => scheduleOf(value, "steps");
    const rule = {
      ...{ targetM3: flat(864e4), floodM3: flat(1728e4), releaseM3s: flat(8), inflowM3s: flat(10), leastM3s: 0.5 },
      ...{ hedging: 2, surplusD: 50, floodD: 4, wetShare: 0.6, dryShare: 0.1, refilling: 1, memoryD: 5 },
    };
    const at = (storedM3, m3s) =>
      ruleReleaseM3s(rule, 1, { storedM3, deadM3: 0, inflowM3s: m3s, recentM3s: m3s }, 86_400);
    expect([at(432e4, 10), at(432e4, 5), at(864e4, 20), at(0, 10)]).toEqual(near([2, 1.5, 11, 0.5]));
    // 8 + 100 / 50 + 0.6 × 20 = 22, and the other 8 m³/s of the day would lie in the flood space.
    expect(at(1728e4, 30)).toBeCloseTo(22 + 8 / 4, 9);
  });
});

describe("a farm pond", () => {
  test("serves its share of the paddies before the weir does, until it is empty", () => {
    const ponds = [{ cell: 1, capacityM3: 864 * 8, catchmentM2: 1e5, served: [[1, 0.5]] }];
    const result = run(valley(2, [1]), 2, {
      reservoirs: [source(0, 5)],
      weirs: [weir(0, 0)],
      districts: [district([1])],
      ponds,
    });
    expect([netMm(result), result.cell("irrigation_mm", 1)]).toEqual([near([6, 10]), near([12, 12])]);
    // The river beside it carries 5 m³/s, and its slopes yield nothing.
    expect(result.cell("farm_pond_mm", 1)).toEqual(near([2, 0]));
  });
});

describe("the deep exchange", () => {
  const gained = (deep_exchange, without, factor) => {
    const cells = valley(3, []);
    for (const cell of [1, 2]) [cells.landUse.forest[cell], cells.landUse.paddy[cell]] = [0.4, 0.6];
    const works = { reservoirs: [source(0, 5)], weirs: [weir(0, 0)], districts: [district([1, 2])], without };
    const settings = { methods: { soil: "bypass", deep_exchange }, parameters: { deep_exchange: factor } };
    const { balance } = run(cells, 365, works, {
      ...settings,
      weather: { precipitation_mm: (day) => (day % 7 ? 0 : 35) },
    });
    return Math.abs(balance.reduce((mm, year) => mm + year.deep_exchange_mm, 0));
  };

  test.each([0.3, -0.3])("of %d grows with irrigation only under the first method", (factor) => {
    expect(gained("all", [], factor)).toBeGreaterThan(1.1 * gained("all", ["intake"], factor));
    expect(gained("natural", [], factor)).toBeLessThanOrEqual(gained("natural", ["intake"], factor));
    expect(gained("natural", ["intake"], factor)).toBeCloseTo(gained("all", ["intake"], factor), 9);
  });
});

test.each([
  ["conveyed", "planned", 12, 0.24],
  ["direct", "planned", 24, 0.24],
  ["direct", "crop", 12, 0.12],
])("paddies in no district, %s and %s, get %d mm of %d m³/s", (own_stream, demand, mm, m3s) => {
  const result = run(
    valley(2, [1]),
    1,
    { demand, reservoirs: [source(0, 1)] },
    { methods: { soil: "bypass", own_stream } },
  );
  expect([result.cell("irrigation_mm", 1)[0], 1 - result.cell("discharge_m3s", 1)[0]]).toEqual(near([mm, m3s]));
});
