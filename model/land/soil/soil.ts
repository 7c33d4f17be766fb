import type { Values } from "../../core/parameter-spec.js";
import type { Fields, Port } from "../../core/part.js";
import { flux, memory, store, type Variables } from "../../core/variables.js";
import type { Frame } from "../../terrain/frame.js";
import type { SOIL_PARAMETERS } from "./parameters.js";

export const ROOT_ZONE_STATE = {
  root_zone_mm: store("Root zone", "Sr"),
} as const satisfies Variables;

const STORM_STATE = {
  dry_h: memory("Dry spell", "h", "Time since water last reached the ground"),
  storm_dryness: memory("Dryness", "", "Δθ when the storm began"),
  storm_forest_mm: memory("Storm infiltration, forest", "mm", "F"),
  storm_farmland_mm: memory("Storm infiltration, farmland", "mm", "F"),
  storm_urban_mm: memory("Storm infiltration, towns", "mm", "F"),
} as const satisfies Variables;

export const SOIL_STATE = {
  ...ROOT_ZONE_STATE,
  unsaturated_mm: store("Unsaturated zone", "Su: water on its way to the water table"),
  ...STORM_STATE,
};

export const SOIL_FLUXES = {
  infiltration_excess_mm: flux("Infiltration excess", "Overland flow from rain faster than the soil takes it"),
  saturation_excess_mm: flux("Saturation excess", "Overland flow from saturated ground"),
  percolation_mm: flux("Percolation", "From the root zone into the unsaturated zone"),
  recharge_mm: flux("Recharge", "Qv: from the unsaturated zone to groundwater"),
} as const satisfies Variables;

export type SoilParameters = Values<typeof SOIL_PARAMETERS>;

/** Yoshida's soil above the water table. The land that has it extends it with what lies below. */
export interface Soil
  extends Frame<{ methods: { soil: "bypass" | "published" } }, SoilParameters>,
    Fields<typeof SOIL_STATE, typeof SOIL_FLUXES> {
  /** Srmax. */
  rootCapacityMm: Float64Array;
  throughfallMm: Port;
  pondedShare: Port;
}
