/** The real Seki River's ensemble, with the parameters that were fitted to its calibration years. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { countKnown, mean } from "../model/analysis/ensemble/statistics.js";
import { daysFrom, meltOutDay, wintersIn } from "../model/analysis/snow/melt-out.js";
import { simulate } from "../model/basin/simulate.js";
import { mapAll } from "../pipeline/findings.js";
import { PACKAGE_ROOT } from "../pipeline/package.js";
import { prepare } from "../pipeline/prepare/prepare.js";
import type { Prepared } from "../pipeline/prepare/prepared.js";
import type { Study } from "../pipeline/study/settings.js";
import { readStudy } from "../pipeline/study/study.js";

export function sekiWithWarming(): Study {
  const stored = JSON.parse(readFileSync(join(PACKAGE_ROOT, "validation/fitted.json"), "utf8"));
  const study = readStudy(join(PACKAGE_ROOT, "validation/seki-irrigated/scenarios.yaml"));
  const overrides = stored["seki-irrigated"].parameters;
  return { ...study, overrides, parameters: { ...study.parameters, ...overrides } };
}

/** Less than this does not cover a cell. */
const COVER_MM = 10;

/** Each cell's first bare day after its lasting cover, in each whole winter. NaN where no cover lasted. */
function meltOutDays({ setup, parameters }: Prepared): number[] {
  const covered: Uint8Array[] = [];
  simulate(setup, parameters, {
    onStep: ({ state }) => void covered.push(Uint8Array.from(state.snow_mm, (mm) => Number(mm >= COVER_MM))),
  });
  const { period, cells } = setup;
  return wintersIn(period, cells.lat[0])
    .filter(({ start, end }) => start >= period.start && end <= period.end)
    .flatMap(({ start, end }) =>
      Array.from(cells.lat, (_, cell) => {
        const day = meltOutDay(daysFrom(start, end), (i) => covered[daysFrom(period.start, start) + i][cell] === 1);
        return day < 0 ? Number.NaN : day;
      }),
    );
}

/** The mean shift at one and the same place, over the cells and winters that keep a lasting cover, and their share. */
export async function meltOutShifts(warmingsC: readonly number[]): Promise<{ days: number; keptShare: number }[]> {
  const [base, ...warmed] = await mapAll([0, ...warmingsC], async (temperature_c) =>
    meltOutDays(await prepare({ ...sekiWithWarming(), scenario: { temperature_c } })),
  );
  return warmed.map((days) => {
    const shifts = days.map((day, i) => day - base[i]);
    return { days: mean(shifts), keptShare: countKnown(shifts) / countKnown(base) };
  });
}
