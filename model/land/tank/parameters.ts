import { type Bounds, linear, logarithmic, type ParameterSpec } from "../../core/parameter-spec.js";

const SOURCE = "Sugawara's tanks; value ours";

function rate(label: string, value: number, bounds: Bounds): ParameterSpec {
  const description = "The outlet passes this share of the head above it in a day, at a steady head.";
  return logarithmic(label, "1/d", value, bounds, { limits: [0, 1000], description, source: SOURCE });
}

function height(label: string, value: number, highest: number, description: string): ParameterSpec {
  return linear(label, "mm", value, [0, highest], { description, source: SOURCE });
}

const ABOVE_FLOOR = "Above the tank's floor.";

export const TANK_PARAMETERS = {
  tank_soil_mm: logarithmic("Soil moisture capacity", "mm", 150, [20, 800], {
    description: "Water below the first tank's floor. It fills first, and leaves by evapotranspiration alone.",
    source: SOURCE,
  }),
  tank_1_flood_per_d: rate("First tank, upper outlet", 0.3, [0.01, 5]),
  tank_1_flood_mm: height("First tank, upper outlet's height", 30, 150, "Above the lower outlet."),
  tank_1_side_per_d: rate("First tank, lower outlet", 0.2, [0.01, 2]),
  tank_1_side_mm: height("First tank, lower outlet's height", 10, 60, ABOVE_FLOOR),
  tank_1_bottom_per_d: rate("First tank, floor", 0.25, [0.02, 3]),
  tank_2_side_per_d: rate("Second tank, outlet", 0.06, [0.005, 0.6]),
  tank_2_side_mm: height("Second tank, outlet's height", 15, 150, ABOVE_FLOOR),
  tank_2_bottom_per_d: rate("Second tank, floor", 0.05, [0.003, 0.5]),
  tank_3_side_per_d: rate("Third tank, outlet", 0.02, [0.002, 0.2]),
  tank_3_side_mm: height("Third tank, outlet's height", 15, 150, ABOVE_FLOOR),
  tank_3_bottom_per_d: rate("Third tank, floor", 0.01, [0.0005, 0.1]),
  tank_4_side_per_d: rate("Fourth tank, outlet", 0.005, [0.001, 0.05]),
};
