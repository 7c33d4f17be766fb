import { flux, store, type Variables } from "../../core/variables.js";

export const TANK_STATE = {
  tank_1_mm: store("First tank", "Surface runoff"),
  tank_2_mm: store("Second tank", "Intermediate runoff"),
  tank_3_mm: store("Third tank", "Quick baseflow"),
  tank_4_mm: store("Fourth tank", "Slow baseflow"),
} as const satisfies Variables;

export const TANK_FLUXES = {
  tank_1_runoff_mm: flux("First tank's runoff", "From its two side outlets"),
  tank_2_runoff_mm: flux("Second tank's runoff", "From its side outlet"),
  tank_3_runoff_mm: flux("Third tank's runoff", "From its side outlet"),
  tank_4_runoff_mm: flux("Fourth tank's runoff", "From its outlet"),
} as const satisfies Variables;
