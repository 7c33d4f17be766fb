/** `npm run validate:flood`. */
import { fixed, printTable } from "../pipeline/commands/print.js";
import { printFloods } from "../pipeline/floods/print.js";
import { sekiFlood } from "./seki-flood.js";

const { run, peaksM3s } = await sekiFlood();
printFloods(run);
printTable(
  ["July 1995 at the mouth", "Peak (m³/s)"],
  Object.entries(peaksM3s).map(([label, m3s]) => [label, fixed(m3s, 1)]),
);
