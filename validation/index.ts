import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { Command, Option } from "commander";
import { SEARCH_METHODS } from "../model/analysis/calibration/searches.js";
import { METHODS, MODEL_NAMES } from "../model/basin/methods.js";
import { fixed, note, printTable } from "../pipeline/commands/print.js";
import { PACKAGE_ROOT } from "../pipeline/package.js";
import { createPool } from "../pipeline/workers.js";
import { type Basin, findBasins, median, type Variant } from "./basins.js";
import { type BasinResult, type FitOptions, fitBasin } from "./fit.js";
import { printReservoirs } from "./reservoirs.js";
import { printPaddies } from "./rice-towers.js";

const STORE = join(PACKAGE_ROOT, "validation/fitted.json");

const command = new Command("npm run validate --")
  .description(
    "calibrate and score every basin in a folder, beside the standard models, and the paddies and dams next to it",
  )
  .argument("[dir]", "a folder of studies, and of collections of lumped basins", join(PACKAGE_ROOT, "../shared/basins"))
  .option("--only <names...>", "the basins whose names begin like this, or paddies or dams")
  .option("--inner", "fit the first half of the calibration period and test on the second")
  .option("--runs <n>", "simulations for each basin", Number)
  .option("--seed <n>", "the search's seed", Number)
  .addOption(new Option("--method <name>", "the search").choices(SEARCH_METHODS))
  .addOption(new Option("--soil <name>", "the soil column").choices(Object.keys(METHODS.soil)))
  .addOption(new Option("--model <name>", "the basin model").choices(MODEL_NAMES))
  .addOption(new Option("--heat-balance <name>", "the heat balance").choices(Object.keys(METHODS.heat_balance)))
  .option("--save [file]", "store the fitted parameters and scores, by default for the regression test")
  .parse();
const { only, save, model, soil, heatBalance, ...settings } = command.opts<
  Omit<FitOptions, "root" | "variant"> & Variant & { heatBalance?: string; only?: string[]; save?: string | true }
>();
const variant: Variant = Object.fromEntries(
  Object.entries({ model, soil, heat_balance: heatBalance }).filter(([, name]) => name),
);
const options = { ...settings, variant, root: resolve(command.processedArgs[0]) };
const basins = findBasins(options.root).filter(({ name }) => !only || only.some((start) => name.startsWith(start)));
const others = Object.entries({ paddies: printPaddies, dams: printReservoirs })
  .filter(([name]) => (only ? only.includes(name) : !options.inner))
  .map(([name, print]) => ({ folder: join(options.root, "..", name), print }))
  .filter(({ folder }) => existsSync(folder));
for (const { folder, print } of others) await print(folder);
if (basins.length + others.length === 0)
  command.error(`${options.root} has no subfolder with a study.yaml or a basins.csv.`);

const results = new Map<string, BasinResult>();
const finish = ({ name }: Basin, result: BasinResult): void => {
  results.set(name, result);
  note(`${name} is done (${results.size} of ${basins.length})`);
};
const pool = createPool(new URL("./fit", import.meta.url), options, { fresh: true });
await Promise.all(
  basins.filter(({ collection }) => collection).map(async (basin) => finish(basin, await pool.run(basin.name))),
);
await pool.destroy();
for (const basin of basins.filter(({ collection }) => !collection)) finish(basin, await fitBasin(basin, options, true));

/** The medians over a group of basins, which may be a single one. */
function row(label: string, group: readonly Basin[]): string[] {
  const ours = (period: "uncalibrated" | "calibration" | "validation", metric: "nse" | "kge"): string =>
    fixed(median(group.map(({ name }) => results.get(name)?.[period][metric] ?? Number.NaN)), 3);
  const theirs = (metric: "nse" | "kge"): string =>
    options.inner ? "-" : fixed(median(group.map(({ peer }) => peer?.[metric] ?? Number.NaN)), 3);
  const pairs = (["calibration", "validation"] as const).flatMap((period) => [
    ours(period, "nse"),
    ours(period, "kge"),
  ]);
  return [label, group[0].peer?.model ?? "-", ours("uncalibrated", "nse"), ...pairs, theirs("nse"), theirs("kge")];
}

const tested = options.inner ? "Test" : "Val.";
const collections = [...new Set(basins.flatMap(({ collection }) => collection ?? []))];
printTable(
  [
    "Basin",
    "Peer",
    "Uncalibrated NSE",
    "Cal. NSE",
    "Cal. KGE",
    `${tested} NSE`,
    `${tested} KGE`,
    "Peer NSE",
    "Peer KGE",
  ],
  [
    ...basins.map((basin) => row(basin.name, [basin])),
    ...collections.map((name) =>
      row(
        `${name}, median`,
        basins.filter(({ collection }) => collection === name),
      ),
    ),
  ],
  2,
);

if (save) {
  const earlier = save === true ? JSON.parse(readFileSync(STORE, "utf8")) : {};
  const stored = {
    ...earlier,
    ...Object.fromEntries(basins.map(({ name }) => [[name, ...Object.values(variant)].join(", "), results.get(name)])),
  };
  writeFileSync(save === true ? STORE : save, `${JSON.stringify(stored, null, 2)}\n`);
}
