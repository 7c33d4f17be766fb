/** Slope elements gathered into lumps, each of which gets one curve of storage against outflow. */
import { type Elements, elementAreaM2 } from "./elements.js";
import type { Strip } from "./equations.js";

export const MAX_STAGES = 50;
/** Classes are this many to each doubling of the upslope length, and of the slope. */
const CLASSES_PER_DOUBLING = 2;

/** One stage of a group of hillslopes. */
export interface Lump {
  subbasin: number;
  areaM2: number;
  /** Its own area and all that drains into it. */
  drainedM2: number;
  /** The shares of its outflow that enter the next lump, the one after it, and so on. */
  onward: number[];
  /** The rest. */
  toChannel: number;
  /** The classes of its elements, and the share of its area in each. */
  classes: Int32Array;
  shares: Float64Array;
}

/** Elements alike in upslope length and slope form a class, so eq. 11 is solved for hundreds, and not for each pixel. */
export interface Slopes {
  classes: Strip[];
  lumps: Lump[];
}

/** What a class's members sum to, as one strip with their mean time of travel through the soil. */
function classify(elements: Elements): { classes: Strip[]; classOf: Int32Array } {
  const sums: (Strip & { areaM2: number })[] = [];
  const classByKey = new Map<number, number>();
  const bin = (value: number): number => Math.floor(CLASSES_PER_DOUBLING * Math.log2(value));
  const classOf = elements.next.map((_, element) => {
    const aboveM = elements.upslopeM2[element] / elements.widthM[element];
    const lengthM = elements.lengthM[element];
    const key = 1000 * bin(aboveM + lengthM / 2) + 2 * bin(elements.sine[element]) + Number(aboveM > 0);
    const index = classByKey.get(key) ?? sums.push({ aboveM: 0, lengthM: 0, sine: 0, areaM2: 0 }) - 1;
    classByKey.set(key, index);
    const sum = sums[index];
    const areaM2 = elementAreaM2(elements, element);
    sum.areaM2 += areaM2;
    sum.aboveM += areaM2 * aboveM;
    sum.lengthM += areaM2 * lengthM;
    sum.sine += areaM2 / elements.sine[element];
    return index;
  });
  const classes = sums.map(({ aboveM, lengthM, sine, areaM2 }) => ({
    aboveM: aboveM / areaM2,
    lengthM: lengthM / areaM2,
    sine: areaM2 / sine,
  }));
  return { classes, classOf };
}

/** Parts of about equal area, in the order given. There are fewer if the elements are too few. */
function splitEvenly(elements: Elements, members: readonly number[], count: number): number[][] {
  const totalM2 = members.reduce((sum, element) => sum + elementAreaM2(elements, element), 0);
  const parts = Array.from({ length: count }, (): number[] => []);
  let passedM2 = 0;
  for (const element of members) {
    const areaM2 = elementAreaM2(elements, element);
    parts[Math.floor((count * (passedM2 + areaM2 / 2)) / totalM2)].push(element);
    passedM2 += areaM2;
  }
  return parts.filter((part) => part.length > 0);
}

/** Under steady rain an element passes on the rain of all that it drains, which fixes where a lump's outflow goes. */
function exitsOf(
  elements: Elements,
  members: readonly number[],
  lumpOf: Int32Array,
): Pick<Lump, "drainedM2" | "onward" | "toChannel"> {
  const onwardM2: number[] = [];
  let toChannelM2 = 0;
  for (const element of members) {
    const below = elements.next[element];
    const drainedM2 = elements.upslopeM2[element] + elementAreaM2(elements, element);
    const ahead = lumpOf[below] - lumpOf[element];
    if (below < 0) toChannelM2 += drainedM2;
    else if (ahead > 0) onwardM2[ahead - 1] = (onwardM2[ahead - 1] ?? 0) + drainedM2;
  }
  const drainedM2 = onwardM2.reduce((sum, m2) => sum + m2, toChannelM2);
  return { drainedM2, onward: Array.from(onwardM2, (m2 = 0) => m2 / drainedM2), toChannel: toChannelM2 / drainedM2 };
}

/**
 * Section 5's proposal: each group of hillslopes in `stages` of equal area, by upslope area, from ridges to hollows.
 * Groups are numbered in the order of their sub-basins, and hold whole hillslopes. The paper has one to a sub-basin.
 */
export function lumpElements(
  elements: Elements,
  stages: number,
  groupOf = elements.subbasin,
): { slopes: Slopes; lumpOf: Int32Array } {
  const { upslopeM2, subbasin } = elements;
  const groups: number[][] = [];
  for (const [element, group] of groupOf.entries()) {
    groups[group] ??= [];
    groups[group].push(element);
  }
  const parts = groups.flatMap((members) => {
    members.sort((a, b) => upslopeM2[a] - upslopeM2[b]);
    return splitEvenly(elements, members, stages);
  });
  const lumpOf = new Int32Array(elements.count);
  for (const [lump, members] of parts.entries()) for (const element of members) lumpOf[element] = lump;

  const { classes, classOf } = classify(elements);
  const lumps = parts.map((members): Lump => {
    const byClassM2 = new Float64Array(classes.length);
    for (const element of members) byClassM2[classOf[element]] += elementAreaM2(elements, element);
    const areaM2 = byClassM2.reduce((sum, m2) => sum + m2);
    const own = Int32Array.from(byClassM2.keys()).filter((index) => byClassM2[index] > 0);
    return {
      subbasin: subbasin[members[0]],
      areaM2,
      ...exitsOf(elements, members, lumpOf),
      classes: own,
      shares: Float64Array.from(own, (index) => byClassM2[index] / areaM2),
    };
  });
  return { slopes: { classes, lumps }, lumpOf };
}
