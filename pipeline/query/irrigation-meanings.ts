import { ACCOUNT_TERMS } from "../../model/works/irrigation/accounts.js";
import { WORKS_FLOWS, type WorksKind } from "../../model/works/irrigation/flows.js";
import { WORKS_COLUMNS } from "../../model/works/irrigation/recorder.js";
import { type Meanings, renamed, type TableMeanings } from "./column-meanings.js";

function ofWorks(kind: WorksKind): Meanings {
  return { ...renamed(WORKS_FLOWS[kind], (flow) => `${flow}_m3s`), ...WORKS_COLUMNS[kind] };
}
const SEASON = { year: "In which the season starts" };

export const IRRIGATION_TABLES: TableMeanings = {
  reservoirs: { meaning: "Each reservoir at each step, beside any records", columns: ofWorks("reservoirs") },
  weirs: { meaning: "Each weir at each step of the rice season", columns: ofWorks("weirs") },
  districts: { meaning: "Each district at each step of the rice season", columns: ofWorks("districts") },
  district_cells: {
    meaning: "The cells of each district",
    columns: { priority: "The order of service, from 1", return_point: "1 where water leaves the district" },
  },
  district_balance: {
    meaning: "Each district's water over each season, as depths over all its cells",
    columns: { ...SEASON, days: "Of the season, within the run", ...ACCOUNT_TERMS },
  },
  return_ratio: {
    meaning: "Each district's return flow over each whole season",
    columns: { ...SEASON, return_ratio: "Fr: the share of the intake that returns to the river" },
  },
};
