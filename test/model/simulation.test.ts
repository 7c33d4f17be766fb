import fc from "fast-check";
import { expect, test } from "vitest";
import { trimSetup } from "../../model/analysis/calibration/problem.js";
import { assembleBasin } from "../../model/basin/assemble.js";
import { PARAMETERS, resolveParameters } from "../../model/basin/parameters.js";
import { createSimulator, simulate } from "../../model/basin/simulate.js";
import { Balance, BalanceError } from "../../model/core/balance.js";
import { exp, log, log1p, meanExp } from "../../model/core/elementary.js";
import { limitsOf } from "../../model/core/parameter-spec.js";
import { createRandom } from "../../model/core/random.js";
import { Clock } from "../../model/core/time.js";
import { INTERPOLATION_METHOD_NAMES, WEATHER_GROUP_NAMES } from "../../model/weather/interpolation/settings.js";
import { NO_WORKS } from "../../model/works/irrigation/works.js";
import { chain, DAY, randomCells, randomWeather, START, seasonalWeather, setupOf } from "../support/basins.js";
import { randomPools } from "../support/floods.js";
import { randomManagement, randomWorks, runWorks } from "../support/works.js";

/** A random basin, weather and step, with parameters anywhere within their bounds and often on them. */
function scenario(seed) {
  const random = createRandom(seed);
  const cells = randomCells(random);
  const stations = Array.from({ length: 1 + random.index(8) }, (_, i) => ({
    id: `s${i}`,
    lon: 138 + random.uniform(),
    lat: cells.lat[0],
    elevationM: 2000 * random.uniform(),
  }));
  const stepMinutes = [1440, 1440, 1440, 180, 10][random.index(5)];
  const days = stepMinutes === 1440 ? 130 : stepMinutes === 180 ? 20 : 3;
  const settings = {
    stations,
    stepMinutes,
    routingSubsteps: 1 + random.index(3),
    methods: {
      soil: random.uniform() < 0.5 ? "bypass" : "published",
      slope_radiation: seed % 2 ? "noon" : "integrated",
      heat_balance: seed % 3 ? "single_layer" : "two_layer",
      snowfall: seed % 7 ? "precipitation" : "depth",
    },
    riceSeason: { first: 270 + random.index(8), last: 1 + random.index(365) },
    paddyCalendar: [{ first: 300, last: 305, drained: true }],
    works: randomWorks(random, cells),
    pools: seed % 4 === 1 ? randomPools(createRandom(seed), cells) : undefined,
    pondsAllYear: seed % 11 < 3,
  };
  if (seed % 5 === 0) {
    Object.assign(settings, { model: "tank", works: NO_WORKS });
    settings.methods.soil = "bypass";
  }
  const values = Object.entries(PARAMETERS).map(([name, { bounds, log }]) => {
    const along = Math.max(0, Math.min(1, 1.4 * random.uniform() - 0.2));
    return [name, log ? bounds[0] * (bounds[1] / bounds[0]) ** along : bounds[0] + (bounds[1] - bounds[0]) * along];
  });
  const weather = randomWeather(random);
  const interpolation = Object.fromEntries(
    WEATHER_GROUP_NAMES.map((group) => [group, { method: INTERPOLATION_METHOD_NAMES[random.index(6)] }]),
  );
  if (seed % 2 === 0 && settings.works !== NO_WORKS) {
    Object.assign(settings, randomManagement(createRandom(seed + 1), cells, settings.works, { start: START }));
    if (seed % 4 === 0) Object.assign(settings.methods, { own_stream: "direct", deep_exchange: "natural" });
  }
  return {
    setup: setupOf(cells, days, weather, { ...settings, interpolation }),
    parameters: Object.fromEntries(values),
    split: START + (1 + random.index(days - 1)) * DAY,
  };
}

const forScenarios = (check) =>
  fc.assert(
    fc.property(fc.nat(), (seed) => check(scenario(seed))),
    { seed: 2026, numRuns: 200, endOnFailure: true },
  );
const SIGNED =
  /^(deep_exchange_mm|precipitation_correction_mm|.*temperature_c|own_(in)?flow_m3s|recent_inflow_m3s|sensible_heat_wm2)$/;
const BACKFLOWING = /^(discharge_m3s|outflow_mm)$/;

test("no store or flux is ever negative or NaN, and every year's balance closes", () => {
  forScenarios(({ setup, parameters }) => {
    const { balance } = simulate(setup, parameters, {
      onStep({ state, fluxes }) {
        for (const arrays of [state, fluxes])
          for (const name in arrays)
            for (const value of arrays[name])
              if (
                !Number.isFinite(value) ||
                (value < 0 && !SIGNED.test(name) && !(setup.pools && BACKFLOWING.test(name)))
              )
                throw new Error(`${name} is ${arrays[name]}`);
        if (fluxes.heat_residual_wm2?.some((wm2) => wm2 > 0.01)) throw new Error("A heat balance is open.");
      },
    });
    for (const year of balance) {
      const total = (...names) => names.reduce((sum, name) => sum + (year[`${name}_mm`] ?? 0), 0);
      const gained = total("precipitation", "precipitation_correction", "condensation", "deep_exchange", "transfer_in");
      const lost = total(
        "evapotranspiration",
        "outflow",
        "groundwater_outflow",
        "transfer_out",
        "municipal_supply",
        "reservoir_evaporation",
      );
      expect(Math.abs(gained - lost - year.storage_change_mm)).toBeLessThan(1e-7);
    }
  });
});

test("every reservoir and district closes its balance, and no shortage exceeds its demand", () => {
  let seasons = 0;
  forScenarios(({ setup, parameters }) => {
    // The recorder throws if a reservoir's or a district's balance is off.
    const run = runWorks(setup, parameters);
    seasons += run.seasons.length;
    setup.works.districts.forEach((_, index) => {
      const [demand, intake, shortage] = ["demand", "intake", "shortage"].map((name) =>
        run.of("districts", `${name}_m3s`, index),
      );
      const isImposed = setup.works.weirs.some((weir) => weir.district === index && weir.imposed);
      const causes = ["river", "capacity", "right"].map((name) => run.of("districts", `shortage_${name}_m3s`, index));
      const sound = shortage.every((m3s, step) => {
        const slack = 1e-12 * demand[step];
        const lack = Math.max(0, demand[step] - intake[step]);
        const parts = causes.map((cause) => cause[step]);
        return (
          parts.every((part) => part >= 0) &&
          Math.abs(parts[0] + parts[1] + parts[2] - m3s) <= slack &&
          Math.abs(m3s - lack) <= 2e-9 * demand[step] &&
          m3s <= demand[step] + slack &&
          (isImposed || intake[step] <= demand[step] + slack)
        );
      });
      expect(sound).toBe(true);
    });
    setup.works.reservoirs.forEach(({ imposed, capacityM3 }, index) => {
      const [stored, upper, outflow] = ["storage_m3", "upper_m3", "outflow_m3s"].map((name) =>
        run.of("reservoirs", name, index),
      );
      expect(
        stored.every(
          (m3, step) => m3 >= 0 && m3 <= (imposed ? capacityM3 : upper[step]) * (1 + 1e-12) && outflow[step] >= 0,
        ),
      ).toBe(true);
    });
  });
  expect(seasons).toBeGreaterThan(100);
});

test("the cells that calibration keeps give a gauge the flow of the whole basin", () => {
  forScenarios(({ setup, parameters, split }) => {
    const gaugeCells = [(split / DAY) % setup.cells.count];
    const trimmed = trimSetup(setup, setup.period, gaugeCells).setup;
    const [part, whole] = [trimmed, { ...setup, gaugeCells }].map((one) => simulate(one, parameters).dischargeM3s[0]);
    expect(part).toEqual(whole);
  });
});

test("a restart through JSON equals the unbroken run to the bit", () => {
  forScenarios(({ setup, parameters, split }) => {
    const whole = simulate(setup, parameters);
    const first = simulate({ ...setup, period: { ...setup.period, end: split } }, parameters);
    const initialState = JSON.parse(JSON.stringify(first.saveState()));
    const second = simulate({ ...setup, period: { ...setup.period, start: split } }, parameters, { initialState });
    expect([...first.dischargeM3s[0], ...second.dischargeM3s[0]]).toEqual([...whole.dischargeM3s[0]]);
    expect(second.saveState()).toEqual(whole.saveState());
  });
});

test("a reused simulator remembers nothing of its earlier runs", () => {
  forScenarios(({ setup, parameters }) => {
    const simulator = createSimulator(setup);
    simulator(resolveParameters({ runoff_delay_d: 3 }));
    expect(simulator(parameters).dischargeM3s).toEqual(simulate(setup, parameters).dischargeM3s);
  });
});

test("the gauge's discharge adds up to the balance's outflow", () => {
  const { dischargeM3s, balance } = simulate(
    setupOf(chain(3), 80, seasonalWeather(1), { routingSubsteps: 4 }),
    resolveParameters(),
  );
  expect((dischargeM3s[0].reduce((sum, m3s) => sum + m3s) * 86_400) / 3000).toBeCloseTo(balance[0].outflow_mm, 9);
});

test("water that vanishes from a store fails the run", () => {
  const setup = setupOf(chain(), 1, seasonalWeather(1));
  const model = assembleBasin(setup, new Clock());
  model.start(resolveParameters());
  const balance = new Balance(model, setup.cells, "water");
  model.state.root_zone_mm[0] -= 1e-5;
  expect(() => balance.closeYear(2003)).toThrow(BalanceError);
});

test.each(["bypass", "published"])(
  "with the %s column, daily and 10-minute steps give the same runoff within a hundredth",
  (soil) => {
    const daily = setupOf(chain(3), 365, seasonalWeather(3), { methods: { soil } });
    const volume = (setup) =>
      simulate(setup, resolveParameters({}, { soil })).balance.reduce((sum, year) => sum + year.outflow_mm, 0);
    expect(Math.abs(volume({ ...daily, stepMinutes: 10 }) / volume(daily) - 1)).toBeLessThan(0.01);
  },
);

test("a warm-up is the first year run beforehand", () => {
  const setup = setupOf(chain(2), 500, seasonalWeather(2));
  const parameters = resolveParameters();
  const initialState = simulate({ ...setup, period: { start: START, end: START + 366 * DAY } }, parameters).saveState();
  expect(simulate({ ...setup, warmupYears: 1 }, parameters).dischargeM3s).toEqual(
    simulate(setup, parameters, { initialState }).dischargeM3s,
  );
});

test("a state of other cells is refused", () => {
  const initialState = simulate(setupOf(chain(2), 2, seasonalWeather(1)), resolveParameters()).saveState();
  expect(() => simulate(setupOf(chain(3), 2, seasonalWeather(1)), resolveParameters(), { initialState })).toThrow(
    /other cells/,
  );
});

test("every parameter's defaults lie within its bounds, and those within its limits", () => {
  for (const [name, spec] of Object.entries(PARAMETERS)) {
    for (const value of [spec.default, spec.published ?? spec.default, spec.tank ?? spec.default]) {
      const ladder = [limitsOf(spec)[0], spec.bounds[0], value, spec.bounds[1], limitsOf(spec)[1]];
      expect(ladder, name).toEqual(ladder.toSorted((a, b) => a - b));
    }
  }
  expect(() => resolveParameters({ slow_share: 2, nonsense: 1 })).toThrow(/slow_share is 2.*\n.*nonsense/);
});

test("the quick exp and log agree with Math", () => {
  for (let x = -720; x < 709; x += 0.0731) {
    if (x > -708 && Math.abs(exp(x) / Math.exp(x) - 1) > 2e-15) throw new Error(`exp(${x})`);
    if (Math.abs(log(Math.exp(x)) - Math.log(Math.exp(x))) > 2e-15 * Math.max(1, Math.abs(x)))
      throw new Error(`log(e^${x})`);
  }
  for (const x of [1e-12, 9e-5, 2e-4, 0.0019, 0.0021, 3]) {
    expect(log1p(x) / Math.log1p(x)).toBeCloseTo(1, 10);
    expect((meanExp(-x) * -x) / Math.expm1(-x)).toBeCloseTo(1, 11);
  }
});
