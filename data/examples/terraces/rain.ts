/** Made-up 10-minute rain, with the dates, totals and hourly intensities of the storms in Yoshida's Table 6.2. */
import type { Random } from "../../../model/core/random.js";
import { Clock, MINUTES_PER_DAY, type Period, parseDate } from "../../../model/core/time.js";

export const STEP_MIN = 10;
const PER_DAY = MINUTES_PER_DAY / STEP_MIN;
const TIP_MM = 0.5;
/** Light precipitation between the storms, from January. Most of it is the winter's snow. */
const LIGHT_MM = [330, 240, 150, 80, 45, 45, 60, 30, 60, 100, 150, 300];

export interface StormRow {
  date: string;
  rain_mm: number;
  intensity_mm_h: number;
}

/** One burst that holds the wettest hour, late in a spell of steadier rain. */
function hyetograph({ rain_mm, intensity_mm_h }: StormRow): number[] {
  const burst = [0.04, 0.1, 0.22, 0.34, 0.2, 0.1].map((share) => share * intensity_mm_h);
  const restMm = rain_mm - intensity_mm_h;
  const steps = Math.min(110, Math.ceil(restMm / (0.045 * intensity_mm_h)));
  const [before, after] = [Math.round(0.8 * steps), steps - Math.round(0.8 * steps)];
  return [...Array(before).fill(restMm / steps), ...burst, ...Array(after).fill(restMm / steps)];
}

export function createRain(storms: readonly StormRow[], period: Period, random: Random): Float64Array {
  const rainMm = new Float64Array((period.end - period.start) / STEP_MIN);
  const stormDays = storms.map(({ date }) => (parseDate(date) - period.start) / MINUTES_PER_DAY);
  const clock = new Clock();
  for (let day = 0; day * PER_DAY < rainMm.length; day++) {
    clock.moveTo(period.start + day * MINUTES_PER_DAY);
    const monthMm = LIGHT_MM[clock.month - 1];
    const chance = Math.min(0.85, monthMm / 270);
    if (random.uniform() > chance || stormDays.some((first) => day >= first - 1 && day <= first + 3)) continue;
    const [dayMm, steps] = [(monthMm / 30.4 / chance) * (0.4 + 1.2 * random.uniform()), 50 + random.index(50)];
    const first = day * PER_DAY + random.index(PER_DAY - steps);
    rainMm.fill(dayMm / steps, first, first + steps);
  }
  for (const [i, storm] of storms.entries())
    if (stormDays[i] >= 0) rainMm.set(hyetograph(storm), stormDays[i] * PER_DAY + 18);
  // A bucket tips when it is full.
  let heldMm = 0;
  return rainMm.map((mm) => {
    const tips = Math.floor((heldMm + mm) / TIP_MM + 1e-9);
    heldMm += mm - tips * TIP_MM;
    return tips * TIP_MM;
  });
}
