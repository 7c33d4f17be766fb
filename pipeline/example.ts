import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Example, Simulated } from "../data/examples/example.js";
import { EXAMPLES } from "../data/examples/index.js";
import { simulate } from "../model/basin/simulate.js";
import { InputError } from "../model/core/errors.js";
import { formatDate } from "../model/core/time.js";
import { writeFiles } from "./files.js";
import { PACKAGE_ROOT } from "./package.js";
import { nearestCell } from "./prepare/places.js";
import { prepare } from "./prepare/prepare.js";
import { publishedTable } from "./published.js";
import { readStudy } from "./study/study.js";

/** Writes a synthetic study into an empty folder. */
export async function writeExample(name: string, folder: string): Promise<void> {
  const generate = EXAMPLES.get(name);
  if (!generate)
    throw new InputError(
      `There is no example ${JSON.stringify(name)}. Choose from: ${[...EXAMPLES.keys()].join(", ")}.`,
    );
  const { files, records } = generate(publishedTable);
  writeFiles(folder, { ...files, "study.yaml": readFileSync(join(PACKAGE_ROOT, "data/examples", name, "study.yaml")) });
  writeFiles(folder, await simulateRecords(folder, records));
}

async function simulateRecords(
  folder: string,
  { period, stepMinutes, parameters: changed, parameterMaps, snowSites = [], write }: Example["records"],
): Promise<Example["files"]> {
  const study = readStudy(folder);
  const unobserved = {
    flow: undefined,
    sediment: undefined,
    reservoir_records: undefined,
    snow_surveys: undefined,
    snow: undefined,
    precipitation_balance: undefined,
    storms: undefined,
    floods: study.floods && { ...study.floods, extents: {} },
    missingFiles: new Map(),
  };
  const { setup, parameters, gauges } = await prepare({
    ...study,
    ...unobserved,
    time_step_min: stepMinutes ?? study.time_step_min,
    period: { ...study.period, ...period },
  });
  const [snowCells, reservoirs] = [
    snowSites.map((site) => nearestCell(setup.cells, site).cell),
    setup.works?.reservoirs ?? [],
  ];
  const days: Simulated = [];
  simulate(
    { ...setup, parameterMaps: parameterMaps?.(setup.cells) },
    { ...parameters, ...changed },
    {
      onStep({ state, fluxes, floods }, clock) {
        const storedM3 = ({ cell }: { cell: number }): number =>
          (state.reservoir_mm[cell] * setup.cells.areaM2[cell]) / 1000;
        days.push({
          date: formatDate(clock.minute),
          dischargeM3s: Object.fromEntries(gauges.map(({ id, cell }) => [id, fluxes.discharge_m3s[cell]])),
          sedimentT: Object.fromEntries(gauges.map(({ id, cell }) => [id, fluxes.sediment_t?.[cell] ?? Number.NaN])),
          storageM3: Object.fromEntries(reservoirs.map((reservoir) => [reservoir.id, storedM3(reservoir)])),
          snowMm: snowCells.map((cell) => state.snow_mm[cell]),
          snowDepthM: snowCells.map((cell) => fluxes.snow_depth_m?.[cell] ?? Number.NaN),
          floodM: [...(floods?.levelM ?? [])],
          white: new Uint8Array(snowSites.length > 0 ? state.snow_mm.length : 0).map((_, cell) =>
            Number(state.snow_mm[cell] > 0),
          ),
        });
      },
    },
  );
  return write(days, setup.cells);
}
