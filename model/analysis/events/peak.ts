/** A storm's peak by the rational formula (Yoshida 6.2.3.2, after Kadoya and Fukushima). */
import { sum } from "../../core/sums.js";

/** Eq. 6.2: the effective rain Re, in mm/h, that a peak in m³/(s km²) stands for. */
export function effectiveRainMmH(specificPeak: number): number {
  return 3.6 * specificPeak;
}

/** Eq. 6.1. */
export function peakCoefficient(specificPeak: number, meanRainMmH: number): number {
  return effectiveRainMmH(specificPeak) / meanRainMmH;
}

/**
 * Tp reaches back from the flow's peak to the time before the burst when it rained no harder, and R is the mean rain
 * in between. Undefined where the burst has two peaks, or the flow peaks within its heaviest step.
 */
export function concentration(
  rainMm: Float64Array,
  peak: number,
  stepMinutes: number,
): { minutes: number; meanRainMmH: number } | undefined {
  const atPeakMm = rainMm[peak];
  let heaviest = 0;
  for (let step = 1; step <= peak; step++) if (rainMm[step] >= rainMm[heaviest]) heaviest = step;
  if (!(rainMm[heaviest] > atPeakMm)) return undefined;
  const eased = rainMm.findIndex((mm, step) => step > heaviest && mm <= atPeakMm);
  if (rainMm.subarray(eased, peak).some((mm) => mm > (atPeakMm + rainMm[heaviest]) / 2)) return undefined;
  let first = heaviest;
  while (first > 0 && rainMm[first - 1] > atPeakMm) first--;
  const minutes = (peak + 1 - first) * stepMinutes;
  return { minutes, meanRainMmH: (60 * sum(rainMm.subarray(first, peak + 1))) / minutes };
}
