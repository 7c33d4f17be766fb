/** A year of the `fan` example on a finer mesh: `aquifer.ts FOLDER` prints the measurement as JSON. */
import { simulate } from "../model/basin/simulate.js";
import { writeExample } from "../pipeline/example.js";
import { prepare } from "../pipeline/prepare/prepare.js";
import { readStudy } from "../pipeline/study/study.js";
import { printMeasurement, timed } from "./measurement.js";

const SIZE_M = 58;

const [folder] = process.argv.slice(2);
await writeExample("fan", folder);
const study = readStudy(folder);
const { setup, parameters } = await prepare({
  ...study,
  period: { ...study.period, warmup_years: 0 },
  aquifer: study.aquifer && { ...study.aquifer, size_m: SIZE_M },
});
const drainsKm = (setup.aquifer?.nodes ?? []).reduce((km, { reach }) => km + (reach?.lengthM ?? 0) / 1000, 0);
printMeasurement({
  ...timed(setup.cells.count, () => simulate(setup, parameters).balance[0].outflow_mm),
  check: drainsKm,
});
