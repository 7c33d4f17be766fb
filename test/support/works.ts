/** Small irrigated basins for the model's tests. */

import { resolveParameters } from "../../model/basin/parameters.js";
import { simulate } from "../../model/basin/simulate.js";
import { scheduleOf } from "../../model/core/schedule.js";
import { WATER_SOURCES } from "../../model/land/paddy/calendar.js";
import { WorksRecorder } from "../../model/works/irrigation/recorder.js";
import { courseFrom, districtOfCells } from "../../model/works/irrigation/works.js";
import { chain } from "./basins.js";

export const ALL_YEAR = { first: 1, last: 365 };
/** From 1 October, when the tests' weather starts. */
export const FROM_START = { first: 274, last: 200 };

const SCHEDULES = [
  "upperM3",
  "reserveM3",
  "maintenanceM3s",
  "municipalM3s",
  "powerM3s",
  "passM3s",
  "rightM3s",
  "canalM3s",
];

/** A schedule may be a number, or a list of [day of a leap year, value]. */
function withSchedules(item) {
  const form = (name) => (name.endsWith("M3") ? "curve" : "steps");
  return {
    ...item,
    ...Object.fromEntries(
      SCHEDULES.filter((name) => item[name] !== undefined).map((name) => [name, scheduleOf(item[name], form(name))]),
    ),
  };
}

export function reservoir(cell, capacityM3, settings = {}) {
  const none = { reserveM3: 0, maintenanceM3s: 0, municipalM3s: 0, powerM3s: 0, piped: false, serves: -1 };
  return withSchedules({
    id: `r${cell}`,
    cell,
    capacityM3,
    initialM3: capacityM3,
    upperM3: capacityM3,
    releaseSeason: ALL_YEAR,
    ...none,
    ...settings,
  });
}

export const weir = (cell, district, settings = {}) =>
  withSchedules({
    id: `w${cell}-${district}`,
    cell,
    district,
    capacityM3s: Number.POSITIVE_INFINITY,
    passM3s: 0,
    ...settings,
  });

export const district = (cells, settings = {}) => withSchedules({ id: `d${cells}`, cells, outsideM2: 0, ...settings });

/** A chain of cells of 86.4 ha, on which 1 mm/d is 0.01 m³/s. */
export function valley(count, paddyCells, use = "paddy") {
  const cells = chain(count, { areaM2: 864_000, channelLengthM: 1e-6 });
  for (const cell of paddyCells) [cells.landUse.forest[cell], cells.landUse[use][cell]] = [0, 1];
  return cells;
}

/** With these a paddy cell of the valley plans for 0.2 m³/s, and the ground yields no flow. */
export const PLAIN = { unit_requirement_mm_d: 12, kc_rice: 1, deep_exchange: -1 };

/** Returns the run, `of(kind, column, index)` for a facility's series, and `cell(name, index)` for a cell's. */
export function runWorks(setup, values = PLAIN, initialState = undefined) {
  const recorder = new WorksRecorder(setup);
  const history = {};
  const simulation = simulate(setup, resolveParameters(values, setup.methods), {
    initialState,
    onStart: (model) => recorder.start(model),
    onStep(model, clock, step) {
      recorder.record(model, clock, step);
      for (const arrays of [model.state, model.fluxes])
        for (const name in arrays) {
          history[name] ??= [];
          history[name].push([...arrays[name]]);
        }
    },
  });
  const of = (kind, column, index = 0) => {
    const rows = recorder.steps[kind].length;
    return [...recorder.series[kind][column].subarray(index * rows, (index + 1) * rows)];
  };
  return {
    ...simulation,
    seasons: recorder.seasons,
    of,
    cell: (name, index) => history[name].map((values) => values[index]),
  };
}

/** Any reservoirs, weirs and districts on these cells, sized so that shortages and spills both occur. */
export function randomWorks(random, cells) {
  const all = [...cells.downstream.keys()];
  const sometimes = (value) => (random.uniform() < 0.5 ? value : 0);
  const m3s = (cell) => sometimes((cells.upstreamAreaM2[cell] / 1e7) * random.uniform() ** 3);
  const byDate = (value) => [1, 60, 280].map((day) => [day + random.index(30), value()]);
  const owner = all.map(() => random.index(4));
  const districts = [0, 1, 2]
    .map((index) => district(all.filter((cell) => owner[cell] === index).reverse(), { outsideM2: sometimes(1e6) }))
    .filter((own) => own.cells.some((cell) => cells.landUse.paddy[cell] > 0));
  const weirs = districts
    .flatMap((_, index) => Array.from({ length: 1 + random.index(2) }, () => [random.index(cells.count + 1), index]))
    .sort((a, b) => a[0] - b[0])
    .map(([cell, index]) =>
      cell < cells.count
        ? weir(cell, index, { passM3s: byDate(() => m3s(cell)) })
        : weir(-1, index, { capacityM3s: 0.1 }),
    );
  const reservoirs = all
    .filter(() => random.uniform() < 0.3)
    .map((cell) => {
      const capacityM3 = cells.upstreamAreaM2[cell] * random.uniform() ** 3;
      return reservoir(cell, capacityM3, {
        upperM3: byDate(() => capacityM3 * sometimes(random.uniform())),
        reserveM3: sometimes(capacityM3 / 2),
        maintenanceM3s: m3s(cell),
        municipalM3s: byDate(() => m3s(cell)),
        powerM3s: m3s(cell),
        piped: random.uniform() < 0.5,
        builtYear: sometimes(2004),
        serves: weirs.findIndex((below) => courseFrom(cells, cell).includes(below.cell)),
      });
    });
  return { reservoirs, weirs, districts };
}

/** The same works under any rights, calendars, ponds, rules and records. */
export function randomManagement(random, cells, works, period) {
  const maybe = (value) => (random.uniform() < 0.5 ? value() : undefined);
  const pickOf = (items) => items[random.index(items.length)];
  const record = (scale) => ({
    start: period.start,
    stepMinutes: 1440,
    values: Float64Array.from({ length: 140 }, () => (random.uniform() < 0.2 ? Number.NaN : scale * random.uniform())),
  });
  const crop = (first, days) => ({
    season: { first, last: ((first + days - 1) % 365) + 1 },
    calendar: [{ first: first + 3, last: first + 5, drained: random.uniform() < 0.5, requirementMmD: maybe(() => 25) }],
    puddlingD: maybe(() => 1 + random.index(6)),
    growingD: maybe(() => 5 + random.index(30)),
  });
  const croppings = () =>
    pickOf([[1], [0.3, 0.7], [0.2, 0.3, 0.5]]).map((share) => {
      const first = 272 + random.index(6);
      const crops = pickOf([[], [crop(first, 200)], [crop(first, 20), crop(first + 21 + random.index(3), 90)]]);
      return { share, crops, water: pickOf(["canal", "canal", ...WATER_SOURCES]), floodMmD: 3 * random.uniform() };
    });
  const m3s = (cell) => (cells.upstreamAreaM2[Math.max(0, cell)] / 1e7) * random.uniform() ** 2;
  const flat = (value) => scheduleOf(value, "steps");
  const districtOf = districtOfCells(cells.count, works.districts);
  const all = [...cells.downstream.keys()];
  const homes = all.filter(() => random.uniform() < 0.3);
  const demand = pickOf(["planned", "crop"]);
  return {
    croppings: maybe(croppings),
    works: {
      demand,
      releases: demand === "crop" ? "on_time" : pickOf(["on_time", "next_day"]),
      districts: works.districts.map((own) => ({
        ...own,
        croppings: maybe(croppings),
        canalM3s: maybe(() => flat(0.05)),
        wellsM3s: maybe(() => random.uniform()),
      })),
      weirs: works.weirs.map((own, index) => ({
        ...own,
        rightM3s: maybe(() => flat(m3s(own.cell))),
        yearlyRight: index < 4 ? maybe(() => ({ volumeM3: 1e6 * m3s(own.cell), firstDay: 290 })) : undefined,
        priority: maybe(() => 1 + random.index(3)),
        imposed: random.uniform() < 0.2 ? record(m3s(own.cell)) : undefined,
      })),
      reservoirs: works.reservoirs.map((own) => ({
        ...own,
        deadM3: maybe(() => own.capacityM3 / 10),
        levels: [
          [0, 0],
          [10, own.capacityM3],
        ],
        evaporationFactor: maybe(() => 1),
        rule: maybe(() => ({
          ...{ targetM3: flat(own.capacityM3 / 2), floodM3: flat(0.8 * own.capacityM3), hedging: 1, refilling: 1 },
          ...{ releaseM3s: flat(m3s(own.cell)), inflowM3s: flat(m3s(own.cell)), leastM3s: 0 },
          ...{ surplusD: 20, floodD: 2, wetShare: 0.5, dryShare: 0.2, memoryD: 5 },
        })),
        imposed: pickOf([
          undefined,
          undefined,
          { inflow: record(m3s(own.cell)), release: record(m3s(own.cell)) },
          { storage: record(own.capacityM3) },
        ]),
      })),
      ponds: homes.map((cell) => ({
        cell,
        capacityM3: 0.02 * cells.areaM2[cell] * random.uniform(),
        catchmentM2: 2 * cells.areaM2[cell] * random.uniform(),
        served: all
          .filter((other) => districtOf[other] === districtOf[cell] && random.uniform() < 0.5)
          .map((other) => [other, random.uniform() / homes.length]),
      })),
    },
  };
}
