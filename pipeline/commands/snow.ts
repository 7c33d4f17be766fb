import { join } from "node:path";
import { InputError } from "../../model/core/errors.js";
import { displayPath } from "../files.js";
import { describePeriod } from "../prepare/period.js";
import { prepare } from "../prepare/prepare.js";
import { tableFiles } from "../results/columns.js";
import { checkPublishable, type FolderKind, publishFiles } from "../results/folder.js";
import { RESULTS } from "../results/kind.js";
import { originOf } from "../results/write.js";
import { refuseScenario } from "../scenario/changes.js";
import type { SnowStudy } from "../snow/keys.js";
import { printFitByHeight, printMaps, printSnowDates } from "../snow/print.js";
import { FIT_TABLES } from "../snow/tables.js";
import { readStudy } from "../study/study.js";
import { printWarning, SYNTHETIC_NOTICE, say } from "./print.js";

const SNOW_FIT: FolderKind = { ...RESULTS, format: "suiden-snow", contents: "snow fit" };

export async function snow(location: string, options: { out?: string; parameters?: string }): Promise<void> {
  const study = withoutMap(readStudy(location, options.parameters));
  refuseScenario(study, "snow");
  const out = options.out ?? join(study.folder, "snow-fit");
  await checkPublishable(out, SNOW_FIT);
  const prepared = await prepare(study, printWarning);
  const { fits, correction, givenMaps } = prepared.snow;
  if (fits.length === 0 && !correction)
    throw new InputError(
      Object.keys(givenMaps).length > 0
        ? "This study takes its maps from initial_state, and fits none. Remove that key to fit them anew."
        : study.terrain.bands
          ? "The study has nothing to fit. Add a precipitation_balance. A map of k_sl would need terrain.dem."
          : "The study has nothing to fit. It needs melt-out dates outside the validation period, from snow.images or from snow_depth_m with snow.fit: depths, or a precipitation_balance.",
    );
  const origin = originOf(prepared, { parameters: prepared.parameters });
  await publishFiles(out, SNOW_FIT, tableFiles(FIT_TABLES, { prepared }), origin);

  say(`${study.name}, ${describePeriod(prepared.setup.period)}`);
  printSnowDates(prepared);
  printMaps(prepared);
  printFitByHeight(prepared);
  if (study.synthetic) say(SYNTHETIC_NOTICE);
  say(`\nResults are in ${displayPath(out)}`);
  if (fits.length > 0)
    say(
      `To keep this k_sl whatever else changes, name ${displayPath(join(out, "parameter_maps.csv"))} as snow.k_sl_map.`,
    );
}

/** The map may be the very file that this command is to write. */
function withoutMap(study: SnowStudy): SnowStudy {
  if (!study.snow) return study;
  const { k_sl_map, ...snow } = study.snow;
  return { ...study, snow, missingFiles: new Map([...study.missingFiles].filter(([path]) => path !== k_sl_map)) };
}
