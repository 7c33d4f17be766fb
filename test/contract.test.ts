/** What every basin must do, whatever land, river, works and methods it is composed of. */
import { beforeAll, describe, expect, test } from "vitest";
import { toGeoTiff } from "../data/examples/rasters.js";
import { assembleBasin } from "../model/basin/assemble.js";
import { METHODS, MODEL_NAMES, structureOf } from "../model/basin/methods.js";
import { isUsed, PARAMETER_NAMES, resolveParameters } from "../model/basin/parameters.js";
import { methodsInUse, offersOf } from "../model/basin/presets.js";
import { simulate } from "../model/basin/simulate.js";
import { SIMULATED } from "../model/basin/simulated.js";
import { Clock, parseDate } from "../model/core/time.js";
import { keepAccounts } from "../model/land/hru/accounts.js";
import { WorksRecorder } from "../model/works/irrigation/recorder.js";
import { prepare } from "../pipeline/prepare/prepare.js";
import { readStudy } from "../pipeline/study/study.js";
import { DAY, pixel, raster } from "./support/basins.js";
import { poolAt } from "./support/floods.js";
import { plainStudy } from "./support/plains.js";
import { smallStudy, weatherCsv } from "./support/studies.js";

/** From the end of the snow to well into the rice season. */
const PERIOD = { start: parseDate("2004-04-10"), end: parseDate("2004-05-20") };
const SPLIT = parseDate("2004-05-03");

/** Forest above, and paddies of all kinds below a dam and a weir. */
const VALLEY = {
  land_use: { file: "cover.tif", classes: { paddy: [1], rainfed_paddy: [2], abandoned_paddy: [3], upland: [4] } },
  irrigation: {
    reservoirs: { dam: { at: pixel(6, 3), capacity_m3: 2e5, serves: "weir", municipal_m3s: 0.01, piped: true } },
    weirs: { weir: { at: pixel(6, 7), pass_m3s: 0.01, right_m3: 4e6 } },
    ponds: "ponds.csv",
    districts: {
      weir: { wells_m3s: 0.05, polygon: [pixel(0, 8), pixel(11, 8), pixel(11, 13), pixel(0, 13), pixel(0, 8)] },
    },
  },
  floods: { points: { low: { at: pixel(6, 12), capacity_m3s: 0.05 } } },
};
const COVER = toGeoTiff([raster(12, 16, (column, row) => (row < 5 ? 0 : [1, 1, 2, 1, 3, 1, 4][(column + row) % 7]))]);

const PONDS = `lon,lat,capacity_m3,catchment_ha,served_ha\n${pixel(2, 9)},20000,30,15\n${pixel(9, 6)},9000,20,10\n`;
/** A flood is under way at the restart. */
const STORMY = weatherCsv().replace(/(?<=2004-05-0[12],)[\d.]+/g, "120");

const studyOf = (model) =>
  model === "aquifer"
    ? plainStudy()
    : smallStudy({ model, ...VALLEY }, { "cover.tif": COVER, "weather/all.csv": STORMY, "ponds.csv": PONDS });

/** The second pool takes backflow from the river below it. */
function withBackflow({ pools, cells }) {
  const cell = cells.downstream.findLastIndex((next, own) => next === pools[0].cell && cells.channelLengthM[own] > 0);
  const levelsM = Array.from({ length: 800 }, (_, day) => (day % 9 < 3 ? 4 : 0));
  return [poolAt(cell, 0.2, 1e4, levelsM), ...pools];
}

const WORKS = {
  "no works": () => ({ works: undefined, pools: undefined }),
  irrigation: () => ({ pools: undefined }),
  floods: () => ({ works: undefined }),
  "irrigation and floods": (setup) => ({ pools: withBackflow(setup) }),
  "irrigation for the crop's need": ({ works }) => ({
    works: { ...works, demand: "crop", releases: "on_time" },
    pools: undefined,
  }),
  "irrigation without return flow": ({ works }) => ({
    works: { ...works, without: ["return_flow"] },
    pools: undefined,
  }),
};

/** The defaults, each other method that the model has, and short steps. */
function variantsOf(model, irrigated) {
  const structure = { model, soil: "bypass", irrigated };
  const others = Object.entries(methodsInUse(structure)).flatMap(([key, chosen]) =>
    Object.keys(METHODS[key]).flatMap((method) => (method === chosen ? [] : { [key]: method })),
  );
  const fed = others.filter((methods) => !irrigated || offersOf({ ...structure, ...methods }).has("districts"));
  const routingSubsteps = offersOf(structure).has("wave") ? 2 : 1;
  return [{}, ...fed.map((methods) => ({ methods })), { stepMinutes: 480, routingSubsteps }];
}

const SIGNED = /^(deep_exchange_mm|precipitation_correction_mm|.*temperature_c|sensible_heat_wm2)$/;
/** Backflow, releases, withheld return flow and groundwater can each go either way. */
const TWO_WAY = /^(discharge_m3s|works_retained_mm|canal_supply_mm|drain_exchange_mm|boundary_outflow_mm)$/;

function checkDeclarations(model) {
  expect(Object.keys({ ...model.state, ...model.fluxes }).sort()).toEqual(Object.keys(model.variables).sort());
  for (const [name, spec] of Object.entries(model.variables)) {
    expect(spec, name).toEqual(SIMULATED[name]);
    expect(name in model.fluxes, name).toBe(spec.role === "flux" || spec.role === "diagnostic");
  }
  const arrays = Object.values({ ...model.state, ...model.fluxes });
  expect(new Set(arrays).size, "no array has two names").toBe(arrays.length);
}

function checkSigns({ state, fluxes }) {
  for (const [name, values] of Object.entries({ ...state, ...fluxes })) {
    const signed = SIMULATED[name].signed || (name in fluxes && (SIGNED.test(name) || TWO_WAY.test(name)));
    if (!values.every((value) => Number.isFinite(value) && (signed || value >= 0)))
      throw new Error(`${name} is ${values}`);
  }
}

/** In mm over the basin, summed here so that the model's own balance is not its own judge. */
function waterIn(arrays, { areaM2 }, signOf) {
  const totalM2 = areaM2.reduce((sum, m2) => sum + m2);
  return Object.entries(arrays).reduce((sum, [name, values]) => {
    const sign = SIMULATED[name].unit === "mm" ? (signOf(SIMULATED[name]) ?? 0) : 0;
    return sum + sign * values.reduce((m3, mm, cell) => m3 + (mm * areaM2[cell]) / totalM2, 0);
  }, 0);
}

function checkContract(setup) {
  const structure = structureOf(setup);
  const parameters = resolveParameters({ runoff_delay_d: 0.5 }, structure);
  checkDeclarations(assembleBasin(setup, new Clock()));

  const storedMm = ({ state }) => waterIn(state, setup.cells, ({ role }) => ({ store: 1, deficit: -1 })[role]);
  // It throws if a reservoir's or a district's own balance is off. A district whose return flow is withheld has none.
  const works = setup.works?.without ? undefined : new WorksRecorder(setup);
  let expectedMm = 0;
  let units = null;
  let flooded = false;
  const whole = simulate(setup, parameters, {
    onStart(model) {
      expectedMm = storedMm(model);
      works?.start(model);
      units = setup.hru && keepAccounts(setup, model);
    },
    onStep(model, clock, step) {
      checkSigns(model);
      works?.record(model, clock, step);
      units?.record();
      flooded ||= model.state.flood_mm?.some((mm) => mm > 0);
      expectedMm += waterIn(model.fluxes, setup.cells, ({ boundary }) => ({ in: 1, out: -1 })[boundary]);
      if (!(Math.abs(storedMm(model) - expectedMm) < 1e-7)) throw new Error(`Water was made or lost in step ${step}.`);
    },
  });
  for (const { residual } of Object.values(units?.close() ?? {}).flatMap(Object.values))
    expect(Math.max(...residual.map(Math.abs))).toBeLessThan(1e-6);
  if (works && setup.works) expect(Math.max(...works.series.districts.supply_m3s)).toBeGreaterThan(0);
  expect(Boolean(flooded)).toBe(setup.pools !== undefined);

  const first = simulate({ ...setup, period: { ...PERIOD, end: SPLIT } }, parameters);
  const initialState = JSON.parse(JSON.stringify(first.saveState()));
  // A parameter that is declared unused must change nothing.
  const unused = PARAMETER_NAMES.filter((name) => !isUsed(name, structure));
  const changed = { ...parameters, ...Object.fromEntries(unused.map((name) => [name, 0.9 * parameters[name]])) };
  const second = simulate({ ...setup, period: { ...PERIOD, start: SPLIT } }, changed, { initialState });
  expect([...first.dischargeM3s[0], ...second.dischargeM3s[0]]).toEqual([...whole.dischargeM3s[0]]);
  expect(second.saveState().values).toEqual(whole.saveState().values);
}

describe.each(MODEL_NAMES)("model: %s", (model) => {
  let basin = null;
  beforeAll(async () => {
    const { setup } = await prepare(readStudy(studyOf(model)));
    basin = { ...setup, period: PERIOD, warmupYears: 0, stepMinutes: DAY };
  });

  const kinds = offersOf({ model }).has("nodes") ? Object.keys(WORKS) : ["no works"];
  const cases = kinds.flatMap((kind) => variantsOf(model, kind.includes("irrigation")).map((own) => [kind, own]));
  test.each(cases)("with %s and %j: declared, conserved, never negative, and restarted exactly", (kind, variant) => {
    checkContract({ ...basin, ...WORKS[kind](basin), ...variant, methods: { ...basin.methods, ...variant.methods } });
  });
});
