import { ITAKURA } from "../../presentation/claims.js";
import type { WorksLayout } from "../../presentation/irrigation.js";
import { publishedTable } from "../published.js";
import { type Claim, mean } from "../review/claim.js";
import { datesLike, placeLike } from "../review/matching.js";
import type { IrrigationRun } from "./link.js";

const SEASONS = { start: "1976-04-25", end: "2008-09-10" };
/** A district that lacks more of what it plans cannot be expected to keep its ponds filled. */
const MOST_SHORTAGE = 0.1;

type District = WorksLayout["districts"][number] & { unlike?: string; meanOf(column: string): number };

/** Itakura, or else the district with the most paddies. */
function districtOf({ prepared, works }: IrrigationRun): District | undefined {
  const all = prepared.irrigation?.layout.districts ?? [];
  const inside = all.filter(({ cells }) => cells.length > 0).sort((a, b) => b.paddyHa - a.paddyHa);
  const found = placeLike(inside, ["Itakura", "板倉"]);
  if (!found) return undefined;
  const [index, steps] = [all.indexOf(found.place), works.steps.districts.length];
  const meanOf = (column: string): number =>
    mean(works.series.districts[column].subarray(index * steps, (index + 1) * steps));
  return { ...found.place, unlike: found.unlike, meanOf };
}

function otherDemand({ prepared }: IrrigationRun): string | undefined {
  return prepared.setup.works?.demand === "crop"
    ? "The study takes what the crop needs, and the thesis a fixed ration."
    : undefined;
}

export const IRRIGATION_CLAIMS: Claim<IrrigationRun>[] = [
  {
    claim: "The allocation keeps a district's ponds near their management depth",
    source: "Yoshida 3.4.3, Fig. 3.12",
    about: "method",
    published: ITAKURA.pondMm,
    unit: "mm",
    digits: 0,
    tolerance: 5,
    theirData: "The thesis's own run of the Itakura district",
    measure({ run }) {
      const district = districtOf(run);
      if (!district) return undefined;
      const { setup } = run.prepared;
      const isCropped = setup.croppings ?? setup.works?.districts.some(({ croppings }) => croppings);
      const isSameRule =
        run.parameters.management_depth_mm === ITAKURA.pondMm && !setup.paddyCalendar?.length && !isCropped;
      const isShort = district.meanOf("shortage_m3s") > MOST_SHORTAGE * district.meanOf("demand_m3s");
      const shortage = isShort
        ? `The district lacks over ${100 * MOST_SHORTAGE} % of the water that it plans.`
        : undefined;
      return {
        value: district.meanOf("pond_mm"),
        data: `The mean depth in ${district.name} over the rice seasons`,
        unlike: isSameRule ? shortage : "The study manages its ponds to another depth.",
      };
    },
  },
  {
    claim: "A district's intake",
    source: "Yoshida 3.4.3",
    about: "seki",
    published: ITAKURA.intakeMmD,
    unit: "mm/d",
    digits: 1,
    tolerance: 2,
    theirData: "The thesis's own run of the Itakura district",
    measure({ run }) {
      const district = districtOf(run);
      return (
        district && {
          value: (8640 * district.meanOf("intake_m3s")) / (district.paddyHa + district.outsideHa),
          data: `The mean of ${district.name} over the rice seasons`,
          unlike: district.unlike ?? otherDemand(run),
        }
      );
    },
  },
  {
    claim: "The share of the intake that returns to the rivers as surface flow",
    source: "Yoshida 3.4.4",
    about: "seki",
    published: ITAKURA.returnRatio,
    unit: "",
    digits: 3,
    tolerance: 0.05,
    theirData: "The thesis's own run of the Itakura district, 1976 to 2008",
    measure({ run }) {
      const [district, { dates, unlike }] = [districtOf(run), datesLike(run, SEASONS)];
      const [first, last] = [dates.start, dates.end].map((date) => Number(date.slice(0, 4)));
      const ratios = run.works.seasons
        .filter((season) => season.district === district?.id && season.year >= first && season.year <= last)
        .map((season) => season.surface_return_ratio)
        .filter(Number.isFinite);
      return (
        district && {
          value: mean(ratios),
          data: `The mean of ${district.name}'s whole seasons, ${first} to ${last}`,
          unlike: district.unlike ?? unlike ?? otherDemand(run),
        }
      );
    },
  },
  {
    claim: "The mean of Itakura's yearly return ratios",
    source: "Yoshida 3.4.4",
    about: "table",
    published: ITAKURA.returnRatio,
    unit: "",
    digits: 3,
    tolerance: 0.001,
    theirData: "The thesis's own run, 1976 to 2008",
    measure: () => ({
      value: mean(publishedTable("yoshida-table-3-1").map((row) => row.return_ratio)),
      data: "The rows of Table 3.1",
    }),
  },
];
