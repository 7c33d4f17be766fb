import { InputError } from "../../core/errors.js";
import type { Values } from "../../core/parameter-spec.js";
import type { Fields, Port } from "../../core/part.js";
import type { Soil, SoilParameters } from "../soil/soil.js";
import type { Drains } from "./drains.js";
import type { AQUIFER_PARAMETERS } from "./parameters.js";
import type { AquiferSetup } from "./setup.js";
import type { AQUIFER_FLUXES, AQUIFER_STATE, NodeFlows } from "./variables.js";

export interface PlainSetup {
  aquifer?: AquiferSetup;
}

export type PlainParameters = SoilParameters & Values<typeof AQUIFER_PARAMETERS>;

/** Triangles of land, the aquifer beneath them and the drains between them, which are solved together. */
export interface Plain
  extends AquiferSetup,
    Omit<Soil, keyof Fields>,
    Fields<typeof AQUIFER_STATE, typeof AQUIFER_FLUXES> {
  parameters: PlainParameters;
  m3PerMm: Float64Array;
  drains: Drains;
  atNodes: NodeFlows;
  pondOverflowMm: Port;
}

export function aquiferOf({ aquifer }: PlainSetup): AquiferSetup {
  if (!aquifer) throw new InputError("model: aquifer needs a mesh of triangles.");
  return aquifer;
}
