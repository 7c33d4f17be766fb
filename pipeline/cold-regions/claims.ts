import type { CatchmentBalance, ColdReport } from "../../presentation/cold-regions.js";
import { publishedTable } from "../published.js";
import type { Claim } from "../review/claim.js";
import { datesLike, unlikeArea } from "../review/matching.js";

const YEARS = { start: "1998-01-01", end: "2001-12-31" };
const [ISHIKARI] = publishedTable("usutani-table-4") as unknown as CatchmentBalance[];
const ABOUT = {
  source: "Usutani, Table 4",
  unit: "mm/year",
  digits: 0,
  theirData: "The Ishikari above Ishikari-ohashi, 1998 to 2001",
};

/** Above the gauge that is nearest in area to the paper's. */
function ofCatchment(value: (catchment: CatchmentBalance) => number): Claim["measure"] {
  return ({ run, reports }) => {
    const off = ({ area_km2 }: CatchmentBalance): number => Math.abs(area_km2 / ISHIKARI.area_km2 - 1);
    const [own] = ((reports["cold-regions"] as ColdReport | undefined)?.catchments ?? [])
      .filter((catchment) => Number.isFinite(value(catchment)))
      .sort((a, b) => off(a) - off(b));
    return (
      own && {
        value: value(own),
        data: `Whole years above ${own.river}, ${own.years} in all`,
        unlike: unlikeArea(off(own), ISHIKARI.area_km2) ?? datesLike(run, YEARS).unlike,
      }
    );
  };
}

const excessMm = (catchment: CatchmentBalance): number => catchment.model_et_mm - catchment.balance_et_mm;

export const COLD_CLAIMS: Claim[] = [
  {
    ...ABOUT,
    claim: "The Ishikari's evapotranspiration by its water balance",
    about: "table",
    published: ISHIKARI.balance_et_mm,
    tolerance: 1,
    measure: () => ({
      value: ISHIKARI.rain_mm + ISHIKARI.snowfall_mm - ISHIKARI.runoff_mm,
      data: "The same table's rain and snowfall, less its runoff",
    }),
  },
  {
    ...ABOUT,
    claim: "Evapotranspiration by the two layers",
    about: "ishikari",
    published: ISHIKARI.model_et_mm,
    tolerance: 50,
    measure: ofCatchment((catchment) => catchment.model_et_mm),
  },
  {
    ...ABOUT,
    claim: "What the two layers evaporate beyond the water balance",
    about: "ishikari",
    published: excessMm(ISHIKARI),
    tolerance: 50,
    measure: ofCatchment(excessMm),
  },
];
