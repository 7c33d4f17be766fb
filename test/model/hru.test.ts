import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findingsOf } from "../../model/analysis/paddy-findings.js";
import { dailySums } from "../../model/analysis/scores.js";
import { structureOf } from "../../model/basin/methods.js";
import { isUsed, PARAMETER_NAMES, PARAMETERS } from "../../model/basin/parameters.js";
import { createSimulator, simulate } from "../../model/basin/simulate.js";
import { parseDate } from "../../model/core/time.js";
import { FIELD_GROUPS } from "../../model/land/hru/assemble.js";
import { createHruRecorder, followPaddies } from "../../model/land/hru/recorder.js";
import { prepareUnits } from "../support/hru.js";
import { DAYS, dateOf, weatherCsv } from "../support/studies.js";

const CANAL = { deliveries: "canal.csv", covers: { upland: { irrigated: true } } };
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const withMethods = (setup, methods) => ({ ...setup, methods: { ...setup.methods, ...methods } });

/** Each day's rain in its third and fourth quarter. */
const stormyCsv = `station,time,precipitation_mm\n${weatherCsv()
  .split("\n")
  .slice(1, -1)
  .flatMap((line, day) =>
    [6, 12, 18, 24].map(
      (hour) => `a,${dateOf(day)}T${hour === 6 ? "06" : hour}:00,${hour > 12 ? line.split(",")[2] / 2 : 0}`,
    ),
  )
  .join("\n")}\n`;
const quarterly = (settings) =>
  prepareUnits(
    { time_step_min: 360, ...settings },
    { "weather/rain.csv": stormyCsv, "weather/all.csv": weatherCsv().replace(/^([^,]*,[^,]*),[^,]*/gm, "$1") },
  );

function runPaddies(setup, parameters) {
  const { onStep, days } = followPaddies(setup);
  return { ...simulate(setup, parameters, { onStep }), days };
}

describe.each([
  ["drawing on the reaches", () => prepareUnits(), ["curve_number"]],
  [
    "with a canal and spread work",
    () => prepareUnits({ hru: { ...CANAL, spread: { days: 6, depth_mm: 25 } } }),
    ["curve_number"],
  ],
  ["in short steps", () => quarterly({ hru: CANAL, paddy: { ponds: "all_year" } }), ["curve_number", "green_ampt"]],
])("a basin %s", (_, load, runoff) => {
  const chosen = fc.record({
    methods: fc.record({
      paddy: fc.constantFrom("module", "pothole", "curve_number"),
      routing: fc.constantFrom("variable_storage", "muskingum"),
      runoff: fc.constantFrom(...runoff),
      nitrate: fc.constant("experimental"),
    }),
    places: fc.array(fc.integer({ min: 0, max: 8 }), {
      minLength: PARAMETER_NAMES.length,
      maxLength: PARAMETER_NAMES.length,
    }),
  });
  const anywhereWithinBounds = async (check) => {
    const prepared = await load();
    const property = fc.property(chosen, ({ methods, places }) => {
      const setup = withMethods(prepared.setup, methods);
      const values = PARAMETER_NAMES.flatMap((name, i) => {
        const [low, high] = PARAMETERS[name].bounds;
        return isUsed(name, structureOf(setup)) ? [[name, low + ((high - low) * places[i]) / 8]] : [];
      });
      check(setup, { ...prepared.parameters, ...Object.fromEntries(values) });
    });
    fc.assert(property, { seed: 9, numRuns: 15, endOnFailure: true });
  };

  test("closes the balances of every unit, every reach and the whole, and keeps every store at 0 or more", () =>
    anywhereWithinBounds((setup, parameters) => {
      const recorder = createHruRecorder(setup);
      const negative = new Set();
      const { balance, loadBalances } = simulate(setup, parameters, {
        onStart: recorder.onStart,
        onStep(model, clock, step) {
          recorder.onStep(model, clock, step);
          for (const name in model.state) if (!model.state[name].every((value) => value >= 0)) negative.add(name);
        },
      });
      expect([...negative]).toEqual([]);
      const { accounts } = recorder.finish();
      expect(Math.min(...accounts.water.reaches.in)).toBeGreaterThan(0);
      for (const account of Object.values(accounts).flatMap(Object.values)) {
        for (const [i, residual] of account.residual.entries())
          expect(Math.abs(residual)).toBeLessThan(1e-9 * (1 + account.in[i]));
      }
      const residuals = [balance, loadBalances.sediment, loadBalances.nitrate]
        .flat()
        .map((year) => Object.values(year).at(-1));
      expect(residuals).toEqual(Array(9).fill(expect.closeTo(0, 7)));
    }));

  test("continues exactly from a state saved in the puddling period", () =>
    anywhereWithinBounds((setup, parameters) => {
      const middle = parseDate("2004-05-06");
      const whole = simulate(setup, parameters);
      const saved = JSON.parse(
        JSON.stringify(simulate({ ...setup, period: { ...setup.period, end: middle } }, parameters).saveState()),
      );
      const rest = simulate({ ...setup, period: { ...setup.period, start: middle } }, parameters, {
        initialState: saved,
      });
      const { length } = rest.dischargeM3s[0];
      expect(rest.dischargeM3s[0]).toEqual(whole.dischargeM3s[0].slice(-length));
      expect(rest.sedimentT[0]).toEqual(whole.sedimentT[0].slice(-length));
      expect(rest.saveState()).toEqual(whole.saveState());
    }));
});

test("a simulator gives the same run after another", async () => {
  const { setup, parameters } = await prepareUnits({ hru: CANAL, methods: { nitrate: "experimental" } });
  const run = createSimulator(setup);
  const first = run(parameters).saveState();
  run({ ...parameters, soil_depth_factor: 2, runoff_delay_d: 2, bed_conductivity_mm_h: 50 });
  expect(run(parameters).saveState()).toEqual(first);
});

test("steps of six hours give a day's totals of water and sediment", async () => {
  const [daily, short] = [await prepareUnits({ hru: CANAL }), await quarterly({ hru: CANAL })].map(
    ({ setup, parameters }) => {
      const { dischargeM3s, sedimentT } = simulate(setup, parameters);
      return [total(dischargeM3s[0]) * setup.stepMinutes, total(dailySums(sedimentT[0], setup.stepMinutes))];
    },
  );
  expect(Math.abs(short[0] / daily[0] - 1)).toBeLessThan(0.02);
  expect(Math.abs(short[1] / daily[1] - 1)).toBeLessThan(0.2);
});

describe("without rain", () => {
  const dry = `station,date,precipitation_mm,temperature_c\n${Array.from({ length: DAYS }, (_, day) => `a,${dateOf(day)},0,20`).join("\n")}\n`;
  const onePaddy = {
    "weather/all.csv": dry,
    "units.csv": "subbasin,cover,soil,area_ha,slope\nlow,paddy,pan,50,0.01\nhigh,upland,loam,50,0.05\n",
  };
  const load = (hru = {}) => prepareUnits({ hru: { deliveries: "canal.csv", ponds: {}, ...hru } }, onePaddy);

  test("the module loses its potential percolation on every ponded day, the pothole less, and the curve number nothing", async () => {
    const { setup, parameters } = await load();
    const [module, pothole, curve] = ["module", "pothole", "curve_number"].map((paddy) => {
      const own = withMethods(setup, { paddy });
      return { ...runPaddies(own, { ...parameters, potential_percolation_mm_d: 12 }), own, paddy };
    });
    // 25 April to 10 September, twice.
    expect(module.days.pond_percolation_mm.filter((mm) => mm > 0)).toEqual(new Float64Array(2 * 139).fill(12));
    expect(findingsOf(pothole.own, pothole.days, "pothole").percolatingShare).toBeLessThan(0.5);
    expect(total(curve.days.irrigation_mm)).toBeGreaterThan(500);
    expect(total(curve.days.percolation_mm) + total(curve.days.lateral_flow_mm)).toBeCloseTo(0, 9);
  });

  test("a canal never makes the module overflow: what the paddy has no room for passes to the river", async () => {
    const { setup, parameters } = await load();
    const { days } = runPaddies(setup, parameters);
    const offeredMm = (0.15 * 86_400) / 500;
    for (const [day, mm] of days.irrigation_mm.entries()) {
      expect(mm + days.canal_return_mm[day]).toBeCloseTo(offeredMm, 9);
      if (days.ponded_share[day]) expect(days.pond_overflow_mm[day]).toBeLessThan(1e-9);
      else expect(mm).toBe(0);
    }
  });

  test("irrigated upland is served first, and the paddies get the rest", async () => {
    const { setup, parameters } = await load({ covers: { upland: { irrigated: true } }, delivery_pct: { main: 10 } });
    const upland = setup.cells.landUse.upland.indexOf(1);
    let [servedMm, driestMm] = [0, Number.POSITIVE_INFINITY];
    simulate(setup, parameters, {
      onStep({ fluxes }) {
        expect(total(fluxes.transfer_in_mm)).toBeCloseTo((0.015 * 86_400) / 500, 9);
        servedMm += fluxes.irrigation_mm[upland];
        driestMm = Math.min(driestMm, fluxes.soil_water_mm[upland]);
      },
    });
    expect([servedMm > 400, driestMm > 0]).toEqual([true, true]);
  });

  test("spread work floods the paddies over days about the calendar's, and keeps the season's load of puddling", async () => {
    const { setup, parameters } = await load({ spread: { days: 5, depth_mm: 10 } });
    const { days } = runPaddies(setup, parameters);
    const first = (parseDate("2004-04-25") - setup.period.start) / 1440;
    expect([-10, -1, 0, 10].map((away) => 9 * days.ponded_share[first + away])).toEqual(
      [0, 4, 5, 9].map((groups) => expect.closeTo(groups, 9)),
    );
    expect(total(days.puddling_load_t_ha)).toBeCloseTo(2 * 0.17, 12);
  });
});

test("the groups of fields have a mean of 0 and a deviation of 1, and no correlation", () => {
  const mean = (value) => total(FIELD_GROUPS.map(value)) / FIELD_GROUPS.length;
  const moments = [([x]) => x, ([, y]) => y, ([x]) => x * x, ([, y]) => y * y, ([x, y]) => x * y].map(mean);
  expect(moments).toEqual([0, 0, 1, 1, 0].map((value) => expect.closeTo(value, 12)));
});

test("only ponded paddies denitrify, and a longer travel holds more nitrate underground", async () => {
  const { setup, parameters } = await prepareUnits({ methods: { nitrate: "experimental" } });
  let [reducedKgHa, elsewhereKgHa] = [0, 0];
  const onStep = ({ fluxes }) =>
    fluxes.denitrification_kg_ha.forEach((kgHa, unit) => {
      reducedKgHa += kgHa;
      elsewhereKgHa += fluxes.ponded_share[unit] ? 0 : kgHa;
    });
  const [quick, slow] = [30, 3000].map((nitrate_travel_d) =>
    simulate(setup, { ...parameters, nitrate_travel_d }, { onStep }),
  );
  expect([reducedKgHa > 10, elsewhereKgHa]).toEqual([true, 0]);
  const underground = (run) => total(run.saveState().values.ground_nitrate_kg_ha);
  expect(underground(slow)).toBeGreaterThan(5 * underground(quick));
});
