import { allocate, type Fields } from "../../core/part.js";
import { memory, store, type Variables } from "../../core/variables.js";
import type { Cells } from "../../terrain/cells.js";
import type { Frame } from "../../terrain/frame.js";
import { type Cropping, type CropSetup, croppingsOf, type Practice, usualCrop } from "./calendar.js";
import { type Served, servedCells } from "./ports.js";

export const MOST_CROPPINGS = 6;

const namesOfPlot = (index: number): [pond: string, supplied: string, age: string] =>
  index === 0
    ? ["pond_mm", "supplied_mm", "crop_age_d"]
    : [`pond_${index + 1}_mm`, `supplied_${index + 1}_mm`, `crop_age_${index + 1}_d`];

export const IRRIGATED_PONDS = Array.from({ length: MOST_CROPPINGS }, (_, index) => namesOfPlot(index)[0]);

/** The state of the croppings after the first. */
export function plotState(count: number): Variables {
  const variables: Variables = {};
  for (let index = 1; index < count; index++) {
    const [pond, supplied, age] = namesOfPlot(index);
    const own = `cropping ${index + 1}`;
    variables[pond] = { ...store(`Ponds, ${own}`, "As pond_mm"), holder: `the paddies of ${own}`, optional: true };
    variables[supplied] = { ...memory(`Water supplied, ${own}`, "mm", "As supplied_mm"), optional: true };
    variables[age] = { ...memory(`Crop age, ${own}`, "d", "As crop_age_d"), optional: true };
  }
  return variables;
}

/** The paddies that are farmed alike, in every cell that has them. */
export interface Plot extends Omit<Cropping, "share"> {
  irrigated: boolean;
  cells: Int32Array;
  /** Its district's own. */
  requirementMmD?: number;
  /** By the day of the year, and today's. */
  practices: Practice[];
  practice: Practice;
  /** Of each cell's area. */
  share: Float64Array;
  /** As a depth over the whole cell. */
  pondMm: Float64Array;
  /** Rain and irrigation since the season began, as a depth on the paddies. */
  suppliedMm: Float64Array;
  cropAgeD: Float64Array;
  /** In this step, on the paddies: what a full pond would lose, and the rain that it caught. */
  lossMm: Float64Array;
  caughtMm: Float64Array;
  /** Over the whole cell. */
  askedMmD: Float64Array;
}

export function cellsWith(share: Float64Array): Int32Array {
  return Int32Array.from([...share.keys()].filter((cell) => share[cell] > 0));
}

/** Irrigated, rain-fed and abandoned. */
export function paddyShareOf({ landUse: { paddy, rainfed_paddy, abandoned_paddy } }: Cells): Float64Array {
  return paddy.map((share, cell) => Math.min(1, share + rainfed_paddy[cell] + abandoned_paddy[cell]));
}

/** Each cropping of each district and of the paddies in none, and then the rain-fed paddies. */
export function plotsOf({ setup, cells, count }: Frame<CropSetup & Served>, state: Fields["state"]): Plot[] {
  const { paddy, rainfed_paddy } = cells.landUse;
  const arraysOf = ([pond, supplied, age]: readonly string[]) => ({
    ...allocate(["share", "lossMm", "caughtMm", "askedMmD"], count),
    pondMm: state[pond],
    suppliedMm: state[supplied],
    cropAgeD: state[age],
  });
  // No cell is in two districts, so they can all keep their first cropping in the same arrays, and so on.
  const shared: ReturnType<typeof arraysOf>[] = [];
  const plotOf = (
    arrays: ReturnType<typeof arraysOf>,
    cropping: Cropping,
    own: Int32Array,
    more: Partial<Plot>,
  ): Plot => {
    const { share, crops, water = "canal", floodMmD } = cropping;
    for (const cell of own) arrays.share[cell] = share * (more.irrigated ? paddy : rainfed_paddy)[cell];
    const unset = { irrigated: false, requirementMmD: undefined, practices: [], practice: {} as Practice };
    return { ...arrays, ...unset, ...more, crops, water, floodMmD, cells: own };
  };
  const served = servedCells(setup);
  const rest = { cells: [...cellsWith(paddy)].filter((cell) => !served.has(cell)) };
  const groups: NonNullable<Served["works"]>["districts"] = [rest, ...(setup.works?.districts ?? [])];
  const irrigated = groups.flatMap((group) =>
    croppingsOf(setup, group).map((cropping, index) => {
      shared[index] ??= arraysOf(namesOfPlot(index));
      const own = Int32Array.from(group.cells.filter((cell) => paddy[cell] * cropping.share > 0));
      return plotOf(shared[index], cropping, own, { irrigated: true, requirementMmD: group.requirementMmD });
    }),
  );
  const rainfed = arraysOf(["rainfed_pond_mm", "rainfed_supplied_mm", "rainfed_crop_age_d"]);
  return [...irrigated, plotOf(rainfed, { share: 1, crops: [usualCrop(setup)] }, cellsWith(rainfed_paddy), {})];
}
