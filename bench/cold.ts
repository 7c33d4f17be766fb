/** One measurement on the large cold basin: `cold.ts NAME STUDY` prints it as JSON. */
import type { Setup } from "../model/basin/basin-model.js";
import { simulate } from "../model/basin/simulate.js";
import { prepare } from "../pipeline/prepare/prepare.js";
import { readStudy } from "../pipeline/study/study.js";
import { printMeasurement, timed } from "./measurement.js";

const [name, folder] = process.argv.slice(2);
const study = readStudy(folder);
const { setup, parameters } = await prepare(
  name === "paper" ? study : { ...study, interpolation: undefined, wind: undefined },
);
const run: Setup = name === "grid" ? { ...setup, model: "grid" } : setup;
printMeasurement(timed(setup.cells.count, () => simulate(run, parameters).balance[0].outflow_mm));
