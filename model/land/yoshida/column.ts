import type { Values } from "../../core/parameter-spec.js";
import type { Fields, Port } from "../../core/part.js";
import { flux, memory, store, type Variables } from "../../core/variables.js";
import { DELAY_STATE } from "../shared/delay.js";
import { GROUNDWATER_FLUXES, LAND_FLUXES, SLOW_STATE } from "../shared/variables.js";
import { SOIL_FLUXES, SOIL_STATE, type Soil, type SoilParameters } from "../soil/soil.js";
import type { GROUNDWATER_PARAMETERS, ROUGHNESS_PARAMETERS } from "./parameters.js";

export const COLUMN_STATE = {
  ...SOIL_STATE,
  deficit_mm: { ...store("Saturated zone deficit", "Ds: what the saturated zone lacks"), role: "deficit" },
  hillslope_mm: store("Hillslopes", "Overland flow on its way to the channel"),
  ...SLOW_STATE,
  ...DELAY_STATE,
} as const satisfies Variables;

export const IRRIGATED_STATE = {
  irrigated_mm: {
    ...memory(
      "Irrigation underground",
      "mm",
      "Sunken irrigation that baseflow has yet to carry off, and that gains no deep exchange",
    ),
    optional: true,
  },
} as const satisfies Variables;

export const COLUMN_FLUXES = {
  ...LAND_FLUXES,
  ...SOIL_FLUXES,
  ...GROUNDWATER_FLUXES,
  overland_flow_mm: flux("Overland flow", "From the hillslopes into the channel"),
  groundwater_flow_mm: flux("Groundwater flow", "Qb: onward to the next cell"),
  deep_exchange_mm: flux("Deep exchange", "Gained from deep groundwater, or lost if negative", "in"),
} as const satisfies Variables;

export type ColumnParameters = SoilParameters & Values<typeof GROUNDWATER_PARAMETERS & typeof ROUGHNESS_PARAMETERS>;

/** Yoshida's soil column and hillslopes. */
export interface Column extends Omit<Soil, keyof Fields>, Fields<typeof COLUMN_STATE, typeof COLUMN_FLUXES> {
  parameters: ColumnParameters;
  /** Into the saturated zone, from above and from the side. */
  netInflowMm: Float64Array;
  /** Out of the saturated zone, toward the channel. */
  seepageMm: Float64Array;
  /** Overland flow and baseflow on their way into the channel, in one substep. */
  lateralMm: Float64Array;
  pondOverflowMm: Port;
}
