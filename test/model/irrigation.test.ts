import { describe, expect, test } from "vitest";
import { durationCurve } from "../../model/analysis/flow-regime.js";
import { resolveParameters } from "../../model/basin/parameters.js";
import { simulate } from "../../model/basin/simulate.js";
import { leapYearDay } from "../../model/core/time.js";
import { returnRatio } from "../../model/works/irrigation/accounts.js";
import { DAY, START, setupOf } from "../support/basins.js";
import { district, FROM_START, PLAIN, reservoir, runWorks, valley, weir } from "../support/works.js";

const near = (values, digits = 6) => values.map((value) => expect.closeTo(value, digits));
const DRY = { precipitation_mm: 0, temperature_c: 20, pet_mm: 3 };
const october = (day) => leapYearDay(10, day);

function basin(cells, days, works, { weather = DRY, ...settings } = {}) {
  return setupOf(cells, days, weather, {
    riceSeason: FROM_START,
    works: { reservoirs: [], weirs: [], districts: [], ...works },
    ...settings,
  });
}

/** A reservoir that never empties or spills, as a river with a chosen flow. */
const source = (cell, maintenanceM3s) => reservoir(cell, 1e10, { initialM3: 1e9, maintenanceM3s });

test("a district of three cells matches the hand calculation day by day", () => {
  // Each cell asks for 12 mm, or 20 mm at the weir, and loses 3 mm to the air and 5 mm to the ground.
  // The river has 1 m³/s, but only 0.3 m³/s, a ration and a half, on days 4 to 6. Day 7 brings 40 mm of rain.
  const works = {
    reservoirs: [
      source(0, [
        [october(1), 1],
        [october(4), 0.3],
        [october(7), 1],
      ]),
    ],
    weirs: [weir(0, 0)],
    districts: [district([1, 2, 3])],
  };
  const weather = { ...DRY, precipitation_mm: (day) => (day === 6 ? 40 : 0) };
  const parameters = { ...PLAIN, management_depth_mm: 18, puddling_mm: 30, transplanting_d: 2, growing_d: 5 };
  const run = runWorks(basin(valley(4, [1, 2, 3]), 9, works, { weather }), parameters);
  // biome-ignore format: a day to a line
  const byHand = [
    // intake, shortage, unserved ha, planted, then for each cell: supply, pond, return to the channel
    [0.6, 0, 0, 0, [12, 12, 12], [12, 12, 12], [0, 0, 0]],
    [0.6, 0, 0, 0, [12, 12, 12], [16, 16, 16], [8, 8, 8]],
    [0.6, 0, 0, 0, [12, 12, 12], [20, 20, 20], [8, 8, 8]],
    [0.3, 0.3, 0, 0.5, [0, 0, 0], [12, 12, 12], [8, 8, 8]],
    [0.3, 0.3, 129.6, 1, [12, 6, 0], [16, 10, 4], [10, 10, 10]],
    [0.3, 0.3, 129.6, 1, [12, 6, 0], [20, 8, 0], [8, 4, 0]],
    [0.6, 0, 0, 1, [0, 12, 12], [35.04, 45.324, 43.133], [8, 4, 0]],
    [0.6, 0, 0, 1, [0, 0, 0], [27.04, 32.762, 32.204], [6.667, 14.667, 14.667]],
    [0.6, 0, 0, 0.5, [0, 0, 0], [4.699, 5.328, 5.271], [20, 20, 20]],
  ];
  byHand.forEach((row, day) => {
    const totals = ["intake_m3s", "shortage_m3s", "unserved_ha", "planted_share"].map(
      (name) => run.of("districts", name)[day],
    );
    const cells = ["irrigation_mm", "pond_mm", "canal_return_mm"].flatMap((name) =>
      [1, 2, 3].map((cell) => run.cell(name, cell)[day]),
    );
    expect([...totals, ...cells], `day ${day + 1}`).toEqual(near(row.flat(), 2));
  });
});

describe("a weir", () => {
  test("is limited by its capacity, and leaves the flow that must pass", () => {
    const river = [
      [october(1), 1],
      [october(2), 0.35],
      [october(3), 0.1],
    ];
    const works = {
      reservoirs: [source(0, river)],
      weirs: [weir(0, 0, { capacityM3s: 0.3, passM3s: 0.2 })],
      districts: [district([1, 2])],
    };
    const run = runWorks(basin(valley(3, [1, 2]), 3, works));
    expect(run.of("weirs", "intake_m3s")).toEqual(near([0.3, 0.15, 0]));
    expect(run.cell("discharge_m3s", 0)).toEqual(near([0.7, 0.2, 0.1]));
    expect(run.of("districts", "shortage_m3s")).toEqual(near([0.1, 0.25, 0.4]));
  });

  test("in the same cell as another takes only what that one left", () => {
    const works = {
      reservoirs: [source(0, 0.3)],
      weirs: [weir(0, 0), weir(0, 1)],
      districts: [district([1]), district([2])],
    };
    const run = runWorks(basin(valley(3, [1, 2]), 1, works));
    expect([0, 1].map((index) => run.of("weirs", "intake_m3s", index)[0])).toEqual(near([0.2, 0.1]));
    expect(run.cell("discharge_m3s", 0)).toEqual([0]);
  });

  test("downstream takes again what the district above it lost the day before", () => {
    const works = {
      reservoirs: [source(0, 0.2)],
      weirs: [weir(0, 0), weir(2, 1)],
      districts: [district([1]), district([3])],
    };
    expect(runWorks(basin(valley(4, [1, 3]), 2, works)).of("weirs", "intake_m3s", 1)).toEqual(near([0, 0.08], 5));
  });

  test("outside the basin makes up what the one inside lacks, and the balance books it", () => {
    const works = { reservoirs: [source(0, 0.05)], weirs: [weir(0, 0), weir(-1, 0)], districts: [district([1])] };
    const run = runWorks(basin(valley(2, [1]), 2, works));
    expect(run.of("weirs", "intake_m3s", 1)).toEqual(near([0.15, 0.15]));
    expect(run.balance[0].transfer_in_mm).toBeCloseTo((2 * 15) / 2, 9);
  });

  test("whose district crosses the divide sends that share out of the basin", () => {
    const works = {
      reservoirs: [source(0, 0.4)],
      weirs: [weir(0, 0)],
      districts: [district([1], { outsideM2: 3 * 864_000 })],
    };
    const run = runWorks(basin(valley(2, [1]), 1, works));
    expect(["demand", "intake", "exported", "supply"].map((name) => run.of("districts", `${name}_m3s`)[0])).toEqual(
      near([0.8, 0.4, 0.3, 0.06]),
    );
    expect(run.balance[0].transfer_out_mm).toBeCloseTo(30 / 2, 9);
  });
});

describe("a reservoir", () => {
  const paddies = { weirs: [weir(3, 0)], districts: [district([4, 5])] };
  const served = (reservoirs, days = 6, settings = {}) =>
    runWorks(basin(valley(6, [4, 5]), days, { ...paddies, reservoirs }, settings));

  test("releases the weir's need less its other releases, and keeps doing so", () => {
    const run = served([reservoir(0, 1e7, { serves: 0, maintenanceM3s: 0.1, municipalM3s: 0.05 })]);
    expect(run.of("reservoirs", "irrigation_m3s")).toEqual(near(Array(6).fill(0.25), 5));
    expect(run.of("weirs", "river_m3s")).toEqual(near(Array(6).fill(0.4), 5));
    expect(run.of("reservoirs", "storage_m3")[5]).toBeCloseTo(1e7 - 6 * 0.4 * 86_400, 0);
  });

  test("goes by yesterday's own flow at the weir", () => {
    const cells = valley(6, [4, 5]);
    cells.downstream[0] = 2;
    const tributary = source(1, [
      [october(1), 0.1],
      [october(3), 0.3],
      [october(5), 0.6],
    ]);
    const run = runWorks(basin(cells, 6, { ...paddies, reservoirs: [reservoir(0, 1e7, { serves: 0 }), tributary] }));
    expect(run.of("reservoirs", "irrigation_m3s")).toEqual(near([0.4, 0.3, 0.3, 0.1, 0.1, 0], 5));
  });

  test("does not count a piped supply as reaching the weir", () => {
    const run = served([reservoir(0, 1e7, { serves: 0, municipalM3s: 0.06, piped: true })], 2);
    expect(run.of("reservoirs", "outflow_m3s")).toEqual(near([0.4, 0.4], 5));
    expect(run.balance[0].municipal_supply_mm).toBeCloseTo((2 * 6) / 6, 9);
  });

  test("releases for irrigation in its season only", () => {
    const run = served([reservoir(0, 1e7, { serves: 0, releaseSeason: { first: 276, last: 277 } })]);
    expect(run.of("reservoirs", "irrigation_m3s")).toEqual(near([0, 0, 0.4, 0.4, 0, 0], 5));
  });

  test("that runs empty gives what it has, and then nothing", () => {
    const run = served([reservoir(0, 86_400, { serves: 0, maintenanceM3s: 0.1 })], 5);
    expect(run.of("reservoirs", "outflow_m3s")).toEqual(near([0.4, 0.4, 0.2, 0, 0], 5));
    expect(run.of("reservoirs", "storage_m3").slice(2)).toEqual([0, 0, 0]);
    expect(run.of("districts", "shortage_m3s")).toEqual(near([0, 0, 0.2, 0.4, 0.4], 5));
  });

  test("feeds a weir on its own cell from its release", () => {
    const run = served([reservoir(3, 1e7, { serves: 0 })], 3);
    expect(run.of("weirs", "intake_m3s")).toEqual(near([0.4, 0.4, 0.4]));
    expect(run.cell("discharge_m3s", 3)).toEqual(near([0, 0, 0]));
  });

  test("shares a weir's need with another by the water that they hold", () => {
    const cells = valley(6, [4, 5]);
    cells.downstream[0] = 2;
    const reservoirs = [
      reservoir(0, 1e7, { serves: 0, initialM3: 3e6 }),
      reservoir(1, 1e7, { serves: 0, initialM3: 1e6 }),
    ];
    const run = runWorks(basin(cells, 3, { ...paddies, reservoirs }));
    expect([0, 1].flatMap((index) => run.of("reservoirs", "irrigation_m3s", index))).toEqual(
      near([0.3, 0.3, 0.3, 0.1, 0.1, 0.1], 5),
    );
  });

  test("in series with another has its release passed on, and subtracted once", () => {
    const run = served([
      reservoir(0, 1e7, { serves: 0, initialM3: 3e6 }),
      reservoir(1, 1e7, { serves: 0, initialM3: 1e6 }),
    ]);
    expect(run.of("reservoirs", "outflow_m3s", 0)).toEqual(near(Array(6).fill(0.3), 5));
    expect(run.of("weirs", "river_m3s")).toEqual(near(Array(6).fill(0.4), 5));
  });

  test("keeps releasing when an earlier weir of the same district takes it all", () => {
    const run = runWorks(
      basin(valley(6, [4, 5]), 6, {
        ...paddies,
        weirs: [weir(2, 0), weir(3, 0)],
        reservoirs: [reservoir(0, 1e7, { serves: 1 })],
      }),
    );
    expect(run.of("districts", "intake_m3s")).toEqual(near(Array(6).fill(0.4), 5));
  });

  test.each([1, 2])(
    "makes up for the maintenance flow that an empty partner cannot give, draining to cell %i",
    (below) => {
      const cells = valley(6, [4, 5]);
      cells.downstream[0] = below;
      const reservoirs = [
        reservoir(0, 1e7, { serves: 0 }),
        reservoir(1, 1e5, { serves: 0, initialM3: 0, maintenanceM3s: 0.3 }),
      ];
      expect(runWorks(basin(cells, 5, { ...paddies, reservoirs })).of("districts", "intake_m3s")).toEqual(
        near(Array(5).fill(0.4), 5),
      );
    },
  );

  test("runs its turbines in proportion to yesterday's storage, down to its reserve", () => {
    const run = served([reservoir(0, 864_000, { powerM3s: 1, reserveM3: 650_000 })], 4);
    expect(run.of("reservoirs", "power_m3s")).toEqual(near([1, 0.9, (699_840 - 650_000) / 86_400, 0]));
  });

  test("spills what exceeds its capacity after the other releases", () => {
    const run = served([source(0, 1), reservoir(1, 172_800, { initialM3: 86_400, maintenanceM3s: 0.25 })], 3);
    expect(run.of("reservoirs", "spill_m3s", 1)).toEqual(near([0, 0.5, 0.75], 5));
  });

  test("follows its rule curve through 29 February, and skips that day in a common year", () => {
    const upperM3 = [
      [leapYearDay(2, 27), 4e5],
      [leapYearDay(2, 29), 2e5],
      [leapYearDay(3, 2), 1e5],
      [leapYearDay(4, 1), 4e5],
    ];
    const storage = served([source(0, 5), reservoir(1, 4e5, { upperM3 })], 520).of("reservoirs", "storage_m3", 1);
    expect(storage.slice(149, 154)).toEqual(near([4e5, 3e5, 2e5, 1.5e5, 1e5], 3));
    expect(storage.slice(515, 519)).toEqual(near([4e5, 3e5, 1.5e5, 1e5], 3));
  });

  test("holds no water before it is built", () => {
    const run = served([source(0, 1), reservoir(1, 1e6, { builtYear: 2004, municipalM3s: 0.5, piped: true })], 94);
    expect(run.of("reservoirs", "storage_m3", 1).slice(90)).toEqual(near([0, 0, 43_200, 86_400], 0));
    expect(run.of("reservoirs", "outflow_m3s", 1).slice(90)).toEqual(near([1, 1, 0, 0], 5));
  });

  test("gives the same daily volumes in hourly steps with substeps", () => {
    const reservoirs = [reservoir(0, 1e7, { serves: 0, maintenanceM3s: 0.1 })];
    const [daily, hourly] = [{}, { stepMinutes: 60, routingSubsteps: 2 }].map((settings) =>
      served(reservoirs, 4, settings),
    );
    expect(hourly.of("reservoirs", "storage_m3").at(-1)).toBeCloseTo(daily.of("reservoirs", "storage_m3").at(-1), 0);
    expect(hourly.cell("canal_return_mm", 4).slice(24, 48)).toEqual(near(Array(24).fill(8 / 24), 4));
  });

  test("that a study lacks makes a saved state unfit", () => {
    const setup = basin(valley(2, []), 2, { reservoirs: [reservoir(0, 1e6)] });
    const initialState = runWorks(setup).saveState();
    expect(() => simulate({ ...setup, works: undefined }, resolveParameters(), { initialState })).toThrow(
      /water in a reservoir in cell 0/,
    );
  });
});

test("the return ratio is a ratio of seasonal sums", () => {
  // Yoshida 3.4.4 with 22 mm/d for 139 days, and the mean rain and evapotranspiration of Table 3.1.
  expect(returnRatio({ intake_mm: 3058, precipitation_mm: 706, net_outflow_mm: 3058 + 706 - 510 })).toBeCloseTo(
    0.8645,
    4,
  );
});

test("a district's net outflow is its own, though a river and its weir lie inside it", () => {
  const works = (riverM3s) => ({
    reservoirs: [source(0, riverM3s)],
    weirs: [weir(1, 0)],
    districts: [district([1, 2])],
  });
  const [small, large] = [1, 50].map(
    (riverM3s) =>
      runWorks(basin(valley(4, [1, 2]), 40, works(riverM3s), { riceSeason: { first: 276, last: 305 } })).seasons[0],
  );
  expect(small.intake_mm).toBeCloseTo(30 * 20, 6);
  expect(small.net_outflow_mm).toBeGreaterThan(200);
  expect(large.net_outflow_mm).toBeCloseTo(small.net_outflow_mm, 3);
});

test("a restart in mid-season continues the ponds, the crop, the canals and the releases exactly", () => {
  const works = {
    reservoirs: [reservoir(0, 2e6, { serves: 0, powerM3s: 0.1 })],
    weirs: [weir(1, 0)],
    districts: [district([2, 3])],
  };
  const setup = basin(valley(5, [2, 3, 4]), 60, works, {
    weather: { ...DRY, precipitation_mm: (day) => (day % 9 ? 0 : 30) },
  });
  const [whole, split] = [runWorks(setup, {}), START + 19 * DAY];
  const saved = JSON.parse(
    JSON.stringify(runWorks({ ...setup, period: { start: START, end: split } }, {}).saveState()),
  );
  const second = runWorks({ ...setup, period: { ...setup.period, start: split } }, {}, saved);
  expect(saved.values.crop_age_d[2]).toBeGreaterThan(0);
  expect(second.of("reservoirs", "irrigation_m3s")).toEqual(whole.of("reservoirs", "irrigation_m3s").slice(19));
  expect(second.saveState()).toEqual(whole.saveState());
});

test("the n-day flow is the nth highest of each year, averaged", () => {
  const year = (days, scale) => Array.from({ length: days }, (_, day) => scale * (days - day));
  const curve = durationCurve([year(365, 1), year(366, 3).reverse()]);
  expect([95, 355].map((days) => curve[days - 1])).toEqual([(271 + 3 * 272) / 2, (11 + 3 * 12) / 2]);
});
