import { logarithmic } from "../core/parameter-spec.js";

export const RIVER_PARAMETERS = {
  channel_roughness: logarithmic("Channel roughness", "s/m^(1/3)", 0.04, [0.01, 0.4], {
    tank: 0.05,
    description: "Manning's n of the channels.",
    source: "Yoshida eq. 2.12; value ours. Usutani section 4 for the tank model",
  }),
};
