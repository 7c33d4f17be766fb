import * as Plot from "@observablehq/plot";
import { least, mean, sum } from "d3";
import { html } from "htl";
import type { SeasonAccount } from "../../model/works/irrigation/recorder.js";
import { ITAKURA } from "../../presentation/claims.js";
import type { IrrigationReport } from "../../presentation/irrigation.js";
import { figure, finding, legend, MAX_WIDTH, PLOT_STYLE, remark, tableFigure, withControls } from "../figure.js";
import { counted, fixed, percent } from "../format.js";
import { type Chapter, type District, facilityChoice, mainDistrict } from "./chapter.js";
import type { DistrictMeans } from "./operation.js";

function seasonsOf({ seasons }: IrrigationReport, district?: District): SeasonAccount[] {
  return seasons.filter((season) => season.district === district?.id && Number.isFinite(season.return_ratio));
}

/** A term as a share of the season's intake and precipitation. These and the return ratio add up to 1. */
function shareOf(
  season: SeasonAccount,
  term: "evapotranspiration_mm" | "groundwater_export_mm" | "storage_change_mm",
): number {
  return season[term] / (season.intake_mm + season.precipitation_mm);
}

interface Fate {
  label: string;
  ours: number;
  thesis?: number;
}

function fatesOf(
  seasons: readonly SeasonAccount[],
  { thesis }: IrrigationReport,
): Record<"et" | "groundwater" | "storage" | "hidden" | "returned", Fate> {
  const ours = (value: (season: SeasonAccount) => number): number => sum(seasons, value) / seasons.length;
  const theirs = (value: (row: Record<string, number>) => number): number => sum(thesis, value) / thesis.length;
  const et = theirs((row) => row.evapotranspiration_mm / (ITAKURA.intakeMmD * ITAKURA.days + row.precipitation_mm));
  const returned = theirs((row) => row.return_ratio);
  const [groundwater, storage] = (["groundwater_export_mm", "storage_change_mm"] as const).map((term) =>
    ours((season) => shareOf(season, term)),
  );
  return {
    et: { label: "Evapotranspiration", ours: ours((season) => shareOf(season, "evapotranspiration_mm")), thesis: et },
    groundwater: { label: "Groundwater export", ours: groundwater },
    storage: { label: "Change in storage", ours: storage },
    hidden: { label: "Those two together", ours: groundwater + storage, thesis: 1 - et - returned },
    returned: { label: "Returned to rivers", ours: ours((season) => season.return_ratio), thesis: returned },
  };
}

export function irrigationFinding({ report }: Chapter, means: readonly DistrictMeans[]): HTMLElement {
  const district = means.find(({ id }) => id === mainDistrict(report)?.id);
  if (!district || !(district.intakeMmD >= 0)) return remark("");
  const seasons = seasonsOf(report, district);
  const { returned } = fatesOf(seasons, report);
  return finding(
    `${district.name} takes ${fixed(district.intakeMmD, 1)} mm/d for its ${fixed(district.paddyHa + district.outsideHa)} ha of paddies, and lacks ${percent(district.shortagePct / 100, 1)} of what it plans.`,
    district.cells.length > 0 && `Its ponds hold ${fixed(district.pondMm)} mm on average.`,
    seasons.length > 0 &&
      `Over ${counted(seasons.length, "season")}, ${percent(returned.ours, 1)} of the intake returns to the rivers. The thesis finds ${ITAKURA.intakeMmD} mm/d and ${percent(returned.thesis ?? 0, 1)} for the real Itakura district.`,
  );
}

function ratioChart(
  seasons: readonly SeasonAccount[],
  { thesis }: IrrigationReport,
  district: District,
  width: number,
): HTMLElement {
  const lines = [
    { label: district.name, colour: "var(--red)", points: seasons.map((season) => [season.year, season.return_ratio]) },
    {
      label: "If it lost only evapotranspiration",
      colour: "var(--green)",
      points: seasons.map((season) => [season.year, 1 - shareOf(season, "evapotranspiration_mm")]),
    },
    {
      label: "Itakura in Yoshida's Table 3.1",
      colour: "var(--theme-foreground)",
      points: thesis.map((row) => [row.year, row.return_ratio]),
    },
  ];
  const rows = lines.flatMap(({ label, colour, points }) =>
    points.map(([year, ratio]) => ({ series: label, year, ratio, colour })),
  );
  const plot = Plot.plot({
    width: Math.min(width, MAX_WIDTH),
    height: 300,
    marginLeft: 50,
    marginTop: 26,
    style: PLOT_STYLE,
    ariaLabel: "Return ratio by year",
    x: { label: null, tickFormat: "d", inset: 8 },
    y: { label: "Return ratio", labelArrow: false, grid: true, nice: true },
    marks: [
      Plot.lineY(rows, { x: "year", y: "ratio", z: "colour", stroke: "colour", strokeWidth: 1.3 }),
      Plot.dot(rows, {
        x: "year",
        y: "ratio",
        fill: "colour",
        r: 2.5,
        tip: true,
        title: (row) => `${row.series}\n${row.year}: ${fixed(row.ratio, 3)}`,
      }),
    ],
  });
  return figure(
    [legend(lines.map((line) => ({ ...line, sign: "line" }))), plot],
    {
      title: "The return ratio by year",
      text: "The thesis's values are from its own model of the real Seki River, not from measurements.",
      answers: "Yoshida's Fig. 3.15",
    },
    () => rows.map(({ colour: _, ...row }) => row),
  );
}

function explainGap(seasons: readonly SeasonAccount[], report: IrrigationReport): HTMLElement {
  const { et, hidden, groundwater, storage, returned } = fatesOf(seasons, report);
  const points = (share: number): string => fixed(Math.abs(share), 3);
  const gap = returned.ours - (returned.thesis ?? 0);
  const effect = ({ ours, thesis = 0 }: Fate): string =>
    `${thesis > ours ? "raises" : "lowers"} it by ${points(thesis - ours)}`;
  const driest = least(seasons, (season) => season.precipitation_mm) as SeasonAccount;
  const rank = (value: (season: SeasonAccount) => number): number =>
    seasons.filter((season) => value(season) <= value(driest)).length;
  return finding(
    `The mean ratio is ${fixed(returned.ours, 3)}, which is ${points(gap)} ${gap > 0 ? "above" : "below"} the thesis's ${fixed(returned.thesis, 3)}.`,
    `The difference in evapotranspiration ${effect(et)}, and that in groundwater export and storage ${effect(hidden)}.`,
    `Here ${percent(groundwater.ours, 1)} of the water leaves underground and ${percent(storage.ours, 1)} goes into storage. The thesis's figures leave ${percent(hidden.thesis ?? 0, 1)} for the two, by groundwater parameters that it does not give.`,
    seasons.length > 2 &&
      `The driest season, ${driest.year}, ranks ${rank((season) => season.return_ratio)} of ${seasons.length} from the lowest ratio, and ${rank((season) => -shareOf(season, "evapotranspiration_mm"))} by evapotranspiration alone: ` +
        `its storage changes by ${fixed(driest.storage_change_mm)} mm against ${fixed(mean(seasons, (season) => season.storage_change_mm))} mm on average, and water drawn from storage counts as returned.`,
  );
}

export function returnRatio({ report }: Chapter, width: number): HTMLElement {
  const districts = report.districts.filter((district) => seasonsOf(report, district).length > 0);
  if (districts.length === 0)
    return remark("The return ratio needs a district that takes water through a whole rice season.");
  const control = facilityChoice(
    "ratio",
    "District",
    districts,
    districts.find(({ id }) => id === mainDistrict(report)?.id),
  );
  return withControls([control], () => {
    const seasons = seasonsOf(report, control.value);
    const share = (value: number): string => fixed(value, 3);
    const parts = [
      ratioChart(seasons, report, control.value, width),
      explainGap(seasons, report),
      tableFigure(
        Object.values(fatesOf(seasons, report)),
        [
          { heading: "Where the water goes", value: ({ label }) => label },
          { heading: "This district", value: ({ ours }) => ours, format: share },
          { heading: "Thesis", value: ({ thesis }) => thesis, format: share },
          { heading: "Difference", value: ({ ours, thesis }) => ours - (thesis ?? Number.NaN), format: share },
        ],
        {
          title: "Accounting for the gap",
          text: `Shares of a season's intake and precipitation, averaged over the seasons. For the thesis the intake is taken as ${ITAKURA.intakeMmD} mm/d for ${ITAKURA.days} days, and what is neither evaporated nor returned is the remainder.`,
          answers: "Yoshida's Table 3.1",
        },
      ),
    ];
    return html`<div>${parts}</div>`;
  });
}
