import type { Cells } from "../terrain/cells.js";
import type { Forcing } from "./forcing.js";
import type { Interpolation } from "./interpolation/settings.js";
import type { WindSetup } from "./wind/setup.js";

export interface WeatherSetup {
  cells: Cells;
  forcing: Forcing;
  methods: { reference_et?: "penman_monteith" | "priestley_taylor" | "hargreaves" };
  interpolation?: Interpolation;
  wind?: WindSetup;
}
