import { resolveParameters } from "../../model/basin/parameters.js";
import { accumulateUpslope, allocateElements } from "../../model/land/hillslope/elements.js";
import { chain } from "./basins.js";

/** The defaults are Ichikawa's values. */
export const PAPER = resolveParameters();

/** One straight slope in `count` elements, above a channel too short to delay its water. */
export function plane(lengthM, widthM, sine, count) {
  const elements = allocateElements(count);
  elements.lengthM.fill(lengthM / count);
  elements.widthM.fill(widthM);
  elements.sine.fill(sine);
  for (let element = 1; element < count; element++) elements.next[element - 1] = element;
  accumulateUpslope(elements);
  return { elements, subbasins: chain(1, { areaM2: lengthM * widthM, channelLengthM: 1e-6 }) };
}

export const relativeError = (value, expected) => Math.abs(value / expected - 1);
