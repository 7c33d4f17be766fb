import { linear, logarithmic } from "../../core/parameter-spec.js";

export const SNOW_PARAMETERS = {
  snow_threshold_c: linear("Rain and snow threshold", "°C", 2.25, [-1, 3.5], {
    limits: [-10, 10],
    description:
      "Half the precipitation is snow at this daily mean. All is snow 1.75 °C below it, and none 1.75 °C above.",
    source: "Yoshida 4.3.2.1",
  }),
  catch_coefficient_sm: linear("Gauge catch coefficient", "s/m", 0.346, [0, 0.5], {
    limits: [0, 2],
    description:
      "m in the catch ratio of snow, for stations that give none. The default is that of AMeDAS's RT-3 gauge.",
    source: "Yoshida eq. 4.21",
  }),
  snowfall_factor: logarithmic("Snowfall factor", "", 1, [0.7, 2.2], {
    limits: [0.1, 10],
    description: "Multiplies snowfall, for under-catch that no wind record explains.",
    source: "suiden",
  }),
  k_sl_mm_kd: logarithmic("Turbulent melt factor", "mm/(K d)", 1.7, [0.3, 10], {
    limits: [0, 50],
    heat_balance: "single_layer",
    description: "k_sl: melt by sensible and latent heat for each degree above 0 °C. The default is Takada's.",
    source: "Yoshida eq. 4.17, 4.4.1",
  }),
  radiation_melt_factor: linear("Radiation melt factor", "", 1, [0, 1.2], {
    limits: [0, 3],
    heat_balance: "single_layer",
    description:
      "Multiplies the snow's net radiation, for shade and for heat that a cold pack absorbs without melting.",
    source: "suiden",
  }),
  ground_melt_mm_d: linear("Ground melt", "mm/d", 1, [0, 2], {
    description: "Melt at the base of the pack, by heat from the soil. Two layers take it as the heat QB.",
    source: "Yoshida 4.2.1; Usutani eq. 16",
  }),
  snow_cover_mm: linear("Snow at half cover", "mm", 0, [0, 300], {
    description:
      "A pack of this depth covers half the cell, and only the covered part melts. At 0 any snow covers all.",
    source: "suiden",
  }),
  pack_density_kgm3: linear("Density of a new pack", "kg/m³", 309, [150, 400], {
    limits: [20, 700],
    description: "From which the pack settles. It gives the snow's depth, and has no effect on its water.",
    source: "Usutani eq. 18",
  }),
  snowfall_density_kgm3: linear("Density of falling snow", "kg/m³", 160, [60, 250], {
    limits: [10, 700],
    snowfall: "depth",
    description: "ρsf: turns the measured depth of new snow into water.",
    source: "Usutani eq. 17",
  }),
};
