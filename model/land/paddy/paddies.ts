import { limitsOf, type Values } from "../../core/parameter-spec.js";
import { allocate, declare, type Fields, type Input, type Part } from "../../core/part.js";
import { diagnostic, flux, memory, store, type Variables } from "../../core/variables.js";
import type { CanopyParameters } from "../../surface/canopy/canopy.js";
import { EVAPORATION_PARAMETERS } from "../../surface/canopy/parameters.js";
import type { Frame } from "../../terrain/frame.js";
import { type CropSetup, croppingsOf } from "./calendar.js";
import { IRRIGATED_PONDS, type Plot, plotState, plotsOf } from "./fields.js";
import type { CROP_DEMAND_PARAMETERS, PADDY_PARAMETERS } from "./parameters.js";
import { type Served, WANTS } from "./ports.js";

export const PADDY_STATE = {
  pond_mm: {
    ...store("Irrigated ponds", "Water standing on irrigated paddies, or on those of the first cropping"),
    holder: "irrigated paddies",
  },
  rainfed_pond_mm: { ...store("Rain-fed ponds", "Water standing on rain-fed paddies"), holder: "rain-fed paddies" },
  abandoned_pond_mm: {
    ...store("Abandoned ponds", "Water standing on abandoned paddies"),
    holder: "abandoned paddies",
    optional: true,
  },
  supplied_mm: memory("Water supplied", "mm", "To irrigated paddies since the season began"),
  rainfed_supplied_mm: memory("Rain caught", "mm", "By rain-fed paddies since the season began"),
  crop_age_d: memory("Crop age", "d", "D on irrigated paddies"),
  rainfed_crop_age_d: memory("Rain-fed crop age", "d", "D on rain-fed paddies"),
} as const satisfies Variables;

export const PADDY_FLUXES = {
  irrigation_mm: flux("Irrigation", "Qa: what reaches the fields"),
  pond_evaporation_mm: flux("Pond evapotranspiration", "The part of evapotranspiration that comes from ponds"),
  pond_percolation_mm: flux("Pond percolation", "Ip: from the ponds into the soil"),
  pond_overflow_mm: flux("Pond overflow", "Hpout: over the paddies' outlets into the channel"),
  planted_share: diagnostic("Planted share", "", "Ac: the share of the cell that is irrigated paddy under rice"),
} as const satisfies Variables;

export interface PaddySetup extends Served, CropSetup {
  /** Whether paddies keep their outlets closed outside the season too. */
  pondsAllYear?: boolean;
}

export type PaddyParameters = Values<typeof PADDY_PARAMETERS & typeof CROP_DEMAND_PARAMETERS> & CanopyParameters;
type PaddyFrame = Frame<PaddySetup, PaddyParameters>;

/** Yoshida's paddies: a pond for the irrigated, the rain-fed and the abandoned ones of each cell. */
export interface Paddies extends PaddyFrame, Fields<typeof PADDY_STATE, typeof PADDY_FLUXES>, Pick<Part, "holds"> {
  /** The irrigated ones, and then the rain-fed. */
  plots: Plot[];
  wants: Record<(typeof WANTS)[number], Float64Array>;
  inputs: Record<"rice_kc", Input>;
  /** As `PondCover` describes them. */
  cover: Record<"pondedShare" | "wetShare" | "paddyKc", Float64Array>;
}

export function createPaddies(frame: PaddyFrame): Paddies {
  const { abandoned_paddy } = frame.cells.landUse;
  const districts = [undefined, ...(frame.setup.works?.districts ?? [])];
  const most = Math.max(...districts.map((district) => croppingsOf(frame.setup, district).length));
  const own = declare({ ...PADDY_STATE, ...plotState(most) }, PADDY_FLUXES, frame.count);
  const arrays: Fields["state"] = own.state;
  const plots = plotsOf(frame, arrays);
  const holding = (pondMm: Float64Array) => (cell: number) =>
    plots.some((plot) => plot.pondMm === pondMm && plot.share[cell] > 0);
  return {
    ...frame,
    ...own,
    plots,
    wants: allocate(WANTS, frame.count),
    cover: allocate(["pondedShare", "wetShare", "paddyKc"], frame.count),
    inputs: {
      rice_kc: {
        unit: "",
        description: "Replaces the parameter kc_rice",
        limits: limitsOf(EVAPORATION_PARAMETERS.kc_rice),
        values: new Float64Array(frame.count),
      },
    },
    holds: {
      ...Object.fromEntries(
        [...IRRIGATED_PONDS.slice(0, most), "rainfed_pond_mm"].map((name) => [name, holding(arrays[name])]),
      ),
      abandoned_pond_mm: (cell) => abandoned_paddy[cell] > 0,
    },
  };
}
