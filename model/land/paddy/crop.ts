import type { Process } from "../../core/part.js";
import { LEAP_DAY } from "../../core/time.js";
import { practiceByDay } from "./calendar.js";
import type { Paddies } from "./paddies.js";

/** Yoshida eq. 2.14, Ac/Ap = D/Ttra, less what has been harvested. `ageD` is 1 on the first day of planting. */
export function plantedShare(ageD: number, transplantingD: number, growingD: number): number {
  return (Math.min(ageD, transplantingD) - Math.max(0, Math.min(ageD - growingD, transplantingD))) / transplantingD;
}

/** Yoshida 2.2.2, once a day: planting starts when the puddling water has arrived, and the season's end clears the fields. */
export function growRice({ plots, parameters, clock }: Paddies): Process {
  return {
    start() {
      for (const plot of plots) plot.practices = practiceByDay(plot.crops, parameters);
    },
    step() {
      const { puddling_mm } = parameters;
      for (const plot of plots) {
        const { cells, suppliedMm, cropAgeD } = plot;
        plot.practice = plot.practices[clock.calendarDay];
        const { inSeason, seasonD, mayPlant } = plot.practice;
        // A season from 28 February does not start again on the 29th.
        const cleared = !inSeason || (seasonD === 0 && clock.leapYearDay !== LEAP_DAY);
        for (const cell of cells) {
          if (cleared) suppliedMm[cell] = cropAgeD[cell] = 0;
          if (mayPlant && suppliedMm[cell] >= puddling_mm) cropAgeD[cell]++;
        }
      }
    },
  };
}
