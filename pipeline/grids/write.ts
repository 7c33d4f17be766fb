import { simulate } from "../../model/basin/simulate.js";
import { SIMULATED } from "../../model/basin/simulated.js";
import { InputError } from "../../model/core/errors.js";
import { stepCount } from "../../model/core/steps.js";
import { Clock, MINUTES_PER_DAY, type Period } from "../../model/core/time.js";
import { squarePixels } from "../export/rasters.js";
import { withProgress } from "../progress.js";
import { toUdunits, type WriteMap, writeNetcdf } from "../results/netcdf.js";
import type { Run } from "../results/run.js";
import type { GridsSettings } from "./keys.js";

/** Of the variables that mean just what CF's table says. */
const STANDARD_NAMES: Record<string, string> = {
  precipitation_mm: "lwe_thickness_of_precipitation_amount",
  snow_mm: "lwe_thickness_of_surface_snow_amount",
  snow_depth_m: "surface_snow_thickness",
  temperature_c: "air_temperature",
  discharge_m3s: "water_volume_transport_in_river_channel",
};

/** Calendar days, months or years. The first and last may be parts. */
function intervalsOf({ start, end }: Period, every: GridsSettings["every"]): Period[] {
  const [clock, intervals]: [Clock, Period[]] = [new Clock(), []];
  let last: number | undefined;
  for (let minute = start; minute < end; minute += MINUTES_PER_DAY) {
    clock.moveTo(minute);
    const current = every === "day" ? minute : clock[every];
    if (current !== last) intervals.push({ start: minute, end: minute });
    intervals[intervals.length - 1].end += MINUTES_PER_DAY;
    last = current;
  }
  return intervals;
}

function isSummed(name: string): boolean {
  return SIMULATED[name].role === "flux";
}

export function writeGrids(path: string, run: Run, { variables, every }: GridsSettings): Promise<void> {
  const { study, setup, terrain } = run.prepared;
  if (!terrain.shapes) throw new InputError("grids needs a map, and terrain.bands has none. Set grids to null.");
  const intervals = intervalsOf(setup.period, every);
  const described = variables.map((name) => {
    const { label, unit, description } = SIMULATED[name];
    const cell_methods = `time: ${isSummed(name) ? "sum" : "mean"}`;
    const names = { standard_name: STANDARD_NAMES[name], long_name: label };
    return [name, { ...names, units: toUdunits(unit), cell_methods, comment: description }];
  });
  const layout = {
    title: study.name,
    synthetic: study.synthetic,
    ...squarePixels(terrain.shapes.squares, setup.cells.areaM2),
    intervals,
    variables: Object.fromEntries(described),
  };
  return withProgress("Writing grids", stepCount(setup), "steps", (update) =>
    writeNetcdf(path, layout, (write) => simulateMaps(run, variables, intervals, write, update)),
  );
}

function simulateMaps(
  { parameters, prepared: { setup, initialState } }: Run,
  variables: readonly string[],
  intervals: readonly Period[],
  write: WriteMap,
  onProgress: (steps: number) => void,
): void {
  const sums = variables.map(() => new Float64Array(setup.cells.count));
  let interval = 0;
  simulate(setup, parameters, {
    initialState,
    onStep({ state, fluxes }, clock, step) {
      const { start, end } = intervals[interval];
      const closes = clock.minute + setup.stepMinutes === end;
      for (const [index, name] of variables.entries()) {
        const [sum, values] = [sums[index], state[name] ?? fluxes[name]];
        for (let cell = 0; cell < sum.length; cell++) sum[cell] += values[cell];
        if (!closes) continue;
        const steps = isSummed(name) ? 1 : (end - start) / setup.stepMinutes;
        for (let cell = 0; cell < sum.length; cell++) sum[cell] /= steps;
        write(name, sum, interval);
        sum.fill(0);
      }
      if (closes) interval++;
      onProgress(step + 1);
    },
  });
}
