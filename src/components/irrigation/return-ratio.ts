import * as Plot from "@observablehq/plot";
import { extent, least, mean } from "d3";
import { html } from "htl";
import type { IrrigationReport, ShownSeason } from "../../presentation/irrigation.js";
import { figure, finding, legend, MAX_WIDTH, PLOT_STYLE, remark, withControls } from "../figure.js";
import { counted, fixed } from "../format.js";
import { type Chapter, type District, facilityChoice, mainDistrict } from "./chapter.js";

function seasonsOf({ seasons }: IrrigationReport, district?: District): ShownSeason[] {
  return seasons.filter((season) => season.district === district?.id && Number.isFinite(season.return_ratio));
}

function ratioChart(seasons: readonly ShownSeason[], { thesis }: IrrigationReport, width: number): HTMLElement {
  // A second crop is drawn later in its year.
  const twice = seasons.some(({ year }, index) => seasons[index - 1]?.year === year);
  const when = ({ year, start }: ShownSeason): number => year + (twice ? (Number(start.slice(5, 7)) - 1) / 12 : 0);
  const lines = [
    {
      label: "As surface flow",
      colour: "var(--red)",
      points: seasons.map((season) => [when(season), season.surface_return_ratio]),
    },
    {
      label: "All that the channels gain",
      colour: "var(--green)",
      points: seasons.map((season) => [when(season), season.return_ratio]),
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
        title: (row) => `${row.series}\n${Math.floor(row.year)}: ${fixed(row.ratio, 3)}`,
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

function besideThesis(
  seasons: readonly ShownSeason[],
  { thesis, demand }: IrrigationReport,
  district: District,
): HTMLElement {
  const spread = (ratios: number[]): string =>
    `${fixed(mean(ratios), 3)}${
      ratios.length > 1
        ? `, from ${extent(ratios)
            .map((ratio) => fixed(ratio, 3))
            .join(" to ")}`
        : ""
    }`;
  const lowest = least(seasons, (season) => season.surface_return_ratio);
  return finding(
    `Over ${counted(seasons.length, "season")}, the share of ${district.name}'s intake that returns as surface flow is ${spread(seasons.map((season) => season.surface_return_ratio))}.`,
    seasons.length > 2 && `It is lowest in ${lowest?.year}.`,
    `The thesis finds ${spread(thesis.map((row) => row.return_ratio))}, for the real Itakura district, with the lowest in ${least(thesis, (row) => row.return_ratio)?.year}.`,
    `With the percolation that reaches the channels too, the share here is ${fixed(
      mean(seasons, (season) => season.return_ratio),
      3,
    )}.`,
    demand === "crop" &&
      "This study takes only what the crop needs, so less is spilled than under the thesis's fixed ration.",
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
    const district = control.value;
    const seasons = seasonsOf(report, district);
    return html`<div>${besideThesis(seasons, report, district)}${ratioChart(seasons, report, width)}</div>`;
  });
}
