/** Fits k_sl to the example's images, and sets the result beside the field that they were made with. */
import { knownKSl } from "../data/examples/seki/snow.js";
import { score } from "../model/analysis/scores.js";
import { DEFAULT_K_SL_BOUNDS, fitSites, interpolateKSl } from "../model/analysis/snow/fit.js";
import { fixed, printTable } from "../pipeline/commands/print.js";
import { prepare } from "../pipeline/prepare/prepare.js";
import { readStudy } from "../pipeline/study/study.js";

/** About as many as the thesis had (4.4.1). */
const FEW_CELLS = 300;

/** `folder` holds the Seki example. */
export async function benchSnow(folder: string): Promise<void> {
  const { setup, parameters, snow } = await prepare(readStudy(folder));
  const known = knownKSl(setup.cells);
  const few = Array.from({ length: FEW_CELLS }, (_, i) => snow.sites[Math.floor((i * snow.sites.length) / FEW_CELLS)]);
  const rows: string[][] = [];
  for (const sites of [few, snow.sites]) {
    const before = process.cpuUsage();
    const fits = await fitSites(setup, parameters, sites, { bounds: DEFAULT_K_SL_BOUNDS, seed: 1 });
    const kept = fits.filter(({ status }) => status === "kept");
    const map = interpolateKSl(setup.cells, kept);
    const { user, system } = process.cpuUsage(before);
    const atSites = score(
      kept.map(({ kSl }) => kSl),
      kept.map(({ cell }) => known[cell]),
    );
    const overMap = score(map, known);
    const figures = [(user + system) / 1e6, atSites.rmse, overMap.rmse, overMap.r2];
    rows.push([String(sites.length), String(kept.length), ...figures.map((value) => fixed(value, 2))]);
  }
  printTable(
    ["Snow-line cells", "Kept", "CPU-seconds", "RMSE of k_sl, kept cells", "All cells", "R², all cells"],
    rows,
  );
}
