import type { Cells } from "../../terrain/cells.js";
import type { Paddies } from "./paddies.js";

/** One kind of paddy in every cell that has it. */
export interface PaddyKind {
  irrigated: boolean;
  cells: Int32Array;
  /** Of each cell's area. */
  share: Float64Array;
  /** As a depth over the whole cell. */
  pondMm: Float64Array;
  /** Rain and irrigation since the season began, as a depth on the paddies. */
  suppliedMm: Float64Array;
  cropAgeD: Float64Array;
}

export function cellsWith(share: Float64Array): Int32Array {
  return Int32Array.from([...share.keys()].filter((cell) => share[cell] > 0));
}

/** Irrigated, rain-fed and abandoned. */
export function paddyShareOf({ landUse: { paddy, rainfed_paddy, abandoned_paddy } }: Cells): Float64Array {
  return paddy.map((share, cell) => Math.min(1, share + rainfed_paddy[cell] + abandoned_paddy[cell]));
}

/** Irrigated paddies, then rain-fed ones. */
export function fieldsOf({ cells: { landUse }, state }: Paddies): [irrigated: PaddyKind, rainfed: PaddyKind] {
  return [
    {
      irrigated: true,
      cells: cellsWith(landUse.paddy),
      share: landUse.paddy,
      pondMm: state.pond_mm,
      suppliedMm: state.supplied_mm,
      cropAgeD: state.crop_age_d,
    },
    {
      irrigated: false,
      cells: cellsWith(landUse.rainfed_paddy),
      share: landUse.rainfed_paddy,
      pondMm: state.rainfed_pond_mm,
      suppliedMm: state.rainfed_supplied_mm,
      cropAgeD: state.rainfed_crop_age_d,
    },
  ];
}
