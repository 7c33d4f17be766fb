import { RUNOFF_COLUMNS } from "../../model/analysis/events/analyse.js";
import { STORES } from "../../model/analysis/events/runs.js";
import { STORM_COLUMNS } from "../results/storms.js";
import { renamed, type TableMeanings } from "./column-meanings.js";

export const STORM_TABLES: TableMeanings = {
  storms: {
    meaning: "Each storm at each gauge",
    columns: {
      ...STORM_COLUMNS,
      ...renamed(RUNOFF_COLUMNS, (name) => `observed_${name}`, "Observed. "),
      ...renamed(RUNOFF_COLUMNS, (name) => `simulated_${name}`, "Simulated. "),
      relative_error_pct: "Of the simulated hydrograph",
    },
  },
  storm_flow: {
    meaning: "Each storm in short steps",
    columns: { start: STORM_COLUMNS.start, observed_base_m3s: "The observed flow's baseflow", ...STORES },
  },
  catchment_stores: { meaning: "The stores of each gauge's catchment at each step", columns: STORES },
  topographic_index: {
    meaning: "How ln(a / tan β) is distributed over each gauge's catchment",
    columns: { index_from: "The class's lower bound", share: "Of the catchment" },
  },
};
