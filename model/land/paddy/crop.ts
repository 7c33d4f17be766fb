import type { Process } from "../../core/part.js";
import { opensSeason } from "../../core/time.js";
import { type Practice, practiceByDay } from "./calendar.js";
import { fieldsOf } from "./fields.js";
import type { Paddies } from "./paddies.js";

/** Yoshida eq. 2.14, Ac/Ap = D/Ttra, less what has been harvested. `ageD` is 1 on the first day of planting. */
export function plantedShare(ageD: number, transplantingD: number, growingD: number): number {
  return (Math.min(ageD, transplantingD) - Math.max(0, Math.min(ageD - growingD, transplantingD))) / transplantingD;
}

/** Yoshida 2.2.2, once a day: planting starts when the puddling water has arrived, and the season's end clears the fields. */
export function growRice(paddies: Paddies): Process {
  const kinds = fieldsOf(paddies);
  const { riceSeason, paddyCalendar = [] } = paddies.setup;
  let practices: Practice[] = [];
  return {
    start() {
      practices = practiceByDay(riceSeason, paddyCalendar, paddies.parameters);
    },
    step() {
      Object.assign(paddies.practice, practices[paddies.clock.calendarDay]);
      const { inSeason } = paddies.practice;
      const { puddling_mm } = paddies.parameters;
      const cleared = !inSeason || opensSeason(paddies.clock, riceSeason);
      for (const { cells, suppliedMm, cropAgeD } of kinds) {
        for (const cell of cells) {
          if (cleared) suppliedMm[cell] = cropAgeD[cell] = 0;
          if (inSeason && suppliedMm[cell] >= puddling_mm) cropAgeD[cell]++;
        }
      }
    },
  };
}
