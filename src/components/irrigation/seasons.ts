/** Each district's seasons: all of them in totals, and a chosen one day by day. */
import * as Plot from "@observablehq/plot";
import { greatest, mean, sum } from "d3";
import { html } from "htl";
import type { IrrigationReport, ShownSeason } from "../../presentation/irrigation.js";
import { choice } from "../controls.js";
import type { Files } from "../data.js";
import {
  figure,
  finding,
  legend,
  MAX_WIDTH,
  PLOT_STYLE,
  remark,
  tableFigure,
  withFetchingControls,
} from "../figure.js";
import { counted, fixed, percent, rangeLabel, short } from "../format.js";
import { frameOf } from "../hydrograph.js";
import { type Trace, timePanel, trace } from "../panels.js";
import {
  asMmD,
  type Chapter,
  type District,
  facilityChoice,
  mainDistrict,
  rowsOf,
  seasonsByName,
  type TimedRow,
} from "./chapter.js";
import { dated, INK } from "./operation.js";

const CAUSES = [
  { key: "river", label: "The river lacked it", colour: "var(--orange)" },
  { key: "capacity", label: "Beyond the weirs' capacity", colour: "var(--pink)" },
  { key: "right", label: "Beyond the right, or left for seniors", colour: "#6a3d9a" },
] as const;

const millions = (m3: number): string => `${short(m3 / 1e6)} million m³`;
const hectaresOf = ({ paddyHa, outsideHa }: District): number => paddyHa + outsideHa;
const seasonsOf = (report: IrrigationReport, district: District): ShownSeason[] => [
  ...seasonsByName(report, district).values(),
];

function worstOf(seasons: readonly ShownSeason[]): ShownSeason | undefined {
  return greatest(
    seasons,
    (a, b) => (a.dry_ha_d ?? 0) - (b.dry_ha_d ?? 0) || a.shortage_m3 - b.shortage_m3 || a.demand_m3 - b.demand_m3,
  );
}

function describeSeason(season: ShownSeason, { lostAfterD }: IrrigationReport, subject = "it"): string[] {
  const { demand_m3, shortage_m3, dry_ha_d, lost_ha, pumped_m3 } = season;
  const parts = CAUSES.filter(({ key }) => season[`shortage_${key}_m3`] > 0.005 * shortage_m3).map(
    ({ key }) =>
      `${percent(season[`shortage_${key}_m3`] / shortage_m3)} is due to the ${key === "capacity" ? "weirs' capacity" : key === "right" ? "rights" : key}`,
  );
  return [
    `From ${rangeLabel(season)}${season.whole ? "" : `, which is only ${season.days} days of a season`}, ${subject} asks for ${millions(demand_m3)}` +
      (shortage_m3 > 0
        ? ` and lacks ${millions(shortage_m3)}. Of that, ${new Intl.ListFormat("en-GB").format(parts)}.`
        : " and lacks nothing."),
    pumped_m3 > 0 ? `Its wells lift ${millions(pumped_m3)}.` : "",
    dry_ha_d === null
      ? ""
      : dry_ha_d >= 0.5
        ? `Rice stands without water for ${fixed(dry_ha_d)} hectare-days.`
        : "No rice stands without water.",
    lost_ha >= 0.5
      ? `${fixed(lost_ha)} ha stand dry for ${lostAfterD} days running or are never planted, and count as lost.`
      : "",
  ];
}

export function irrigationFinding({ report }: Chapter): HTMLElement {
  const district = mainDistrict(report);
  const seasons = district ? seasonsOf(report, district) : [];
  const worst = worstOf(seasons);
  if (!district || !worst) return remark("");
  const whole = seasons.filter((season) => season.whole && season.start.slice(5) === worst.start.slice(5));
  const meanM3 = (name: "demand_m3" | "intake_m3"): string => millions(mean(whole, (season) => season[name]) ?? 0);
  return finding(
    `${district.name} has ${fixed(hectaresOf(district))} ha of paddies.`,
    whole.length > 1 &&
      `In the mean of ${counted(whole.length, "season")} from ${worst.start.slice(5)}, it asks for ${meanM3("demand_m3")} and takes ${meanM3("intake_m3")}.`,
    seasons.length > 1 && `Its hardest season is that of ${worst.year}.`,
    ...describeSeason(worst, report),
    report.demand === "planned" &&
      "The demand is the thesis's fixed ration, which is also asked in rain and after harvest. So the shortage says more of the plan than of the crop.",
  );
}

const column = <Item>(heading: string, value: (item: Item) => number | null | undefined, digits: number) => ({
  heading,
  value: (item: Item) => value(item) ?? undefined,
  format: (number: number) => fixed(number, digits),
});

export function districtTable({ report }: Chapter): HTMLElement {
  if (report.districts.length === 0) return remark("");
  const rows = report.districts.map((district, index) => {
    const seasons = seasonsOf(report, district);
    const total = (name: "demand_m3" | "intake_m3" | "shortage_m3" | "days"): number =>
      sum(seasons, (season) => season[name]);
    return { district, seasons, total, pondMm: report.pondMm[index] };
  });
  type Row = (typeof rows)[number];
  return tableFigure(
    rows,
    [
      { heading: "District", value: ({ district }) => district.name },
      column<Row>("Paddies (ha)", ({ district }) => hectaresOf(district), 0),
      column<Row>(
        "Intake (mm/d)",
        ({ district, total }) => total("intake_m3") / total("days") / 10 / hectaresOf(district),
        1,
      ),
      column<Row>("Pond (mm)", ({ pondMm }) => pondMm, 1),
      column<Row>("Shortage (%)", ({ total }) => (100 * total("shortage_m3")) / total("demand_m3"), 1),
      { heading: "Hardest season", value: ({ seasons }) => worstOf(seasons)?.start },
      column<Row>("Its dry rice (ha d)", ({ seasons }) => worstOf(seasons)?.dry_ha_d, 0),
    ],
    {
      title: "The districts",
      text: "Intake, pond and shortage are means over every day of a district's seasons. The hardest season has the most hectare-days of rice without water, or else the greatest shortage.",
    },
  );
}

function seasonTable(seasons: readonly ShownSeason[], district: District): HTMLElement {
  const volume = (heading: string, name: keyof ShownSeason & `${string}_m3`) =>
    column<ShownSeason>(heading, (season) => season[name] / 1e6, 2);
  return tableFigure(
    seasons,
    [
      { heading: "From", value: ({ start }) => start },
      column<ShownSeason>("Days", ({ days }) => days, 0),
      volume("Demand", "demand_m3"),
      volume("Intake", "intake_m3"),
      volume("Short: river", "shortage_river_m3"),
      volume("Short: capacity", "shortage_capacity_m3"),
      volume("Short: right", "shortage_right_m3"),
      column<ShownSeason>("Short days", (season) => season.short_days, 0),
      column<ShownSeason>("Dry (ha d)", (season) => season.dry_ha_d, 0),
      column<ShownSeason>("Lost (ha)", (season) => season.lost_ha, 0),
    ],
    {
      title: "Every season",
      text: `${district.name}. Volumes are totals in million m³. A short day lacks over 1 % of its demand. A season that the run cuts off has only the days that were simulated.`,
    },
  );
}

function seasonBars(seasons: readonly ShownSeason[], district: District, width: number): HTMLElement {
  const parts = [{ key: "met", label: "Demand that was met", colour: "var(--blue)" }, ...CAUSES] as const;
  const bars = seasons.flatMap((season) =>
    parts.map(({ key, label, colour }) => ({
      season: season.start,
      part: label,
      colour,
      million_m3: (key === "met" ? season.demand_m3 - season.shortage_m3 : season[`shortage_${key}_m3`]) / 1e6,
    })),
  );
  const plotWidth = Math.min(width, MAX_WIDTH, 160 + 90 * seasons.length);
  const every = Math.ceil((75 * seasons.length) / (plotWidth - 60));
  const plot = Plot.plot({
    width: plotWidth,
    height: 260,
    marginLeft: 50,
    marginTop: 26,
    style: PLOT_STYLE,
    ariaLabel: "Demand and shortage by season",
    x: { type: "band", label: null, ticks: seasons.filter((_, i) => i % every === 0).map(({ start }) => start) },
    y: { label: "Demand (million m³)", labelArrow: false, grid: true },
    marks: [
      Plot.barY(bars, {
        x: "season",
        y: "million_m3",
        fill: "colour",
        tip: true,
        title: (bar) => `From ${bar.season}\n${bar.part}: ${short(bar.million_m3)}`,
      }),
    ],
  });
  return figure(
    [legend(parts.map(({ label, colour }) => ({ label, colour, sign: "area" }))), plot],
    {
      title: "Demand and shortage by season",
      text: `${district.name}. Each season is named by its first day. One that the run cuts off has only the days that were simulated.`,
    },
    () => bars.map(({ colour: _, ...bar }) => bar),
  );
}

function seasonPanels(
  rows: readonly TimedRow[],
  season: ShownSeason,
  district: District,
  { summary }: Chapter,
  width: number,
): HTMLElement {
  const frame = frameOf(season, width);
  const panel = (label: string, ...traces: Trace<TimedRow>[]): Element[] =>
    timePanel(rows, frame, { label, traces, height: 170 });
  const ifAny = (...traces: Trace<TimedRow>[]): Trace<TimedRow>[] =>
    traces.filter(({ value }) => rows.some((row) => value(row) > 0));
  const perPaddy = asMmD(1, district.paddyHa);
  const weirs = [
    ...panel(
      "Precipitation (mm/d)",
      trace("Precipitation", "precipitation_mm", "var(--blue)", "area", 1440 / summary.stepMinutes),
    ),
    ...panel(
      "Intake and shortage (m³/s)",
      trace("Intake", "intake_m3s", "var(--sky)", "area"),
      ...ifAny(...CAUSES.map(({ key, label, colour }) => trace(label, `shortage_${key}_m3s`, colour, "area"))),
      trace("Demand", "demand_m3s", INK, "dash"),
    ),
  ];
  const fields = [
    ...panel(
      "Use of the water (mm/d)",
      trace("Supplied to paddies", "supply_m3s", "var(--green)", "area", perPaddy),
      ...ifAny(trace("From wells", "pumped_m3s", "var(--blue)", "area", perPaddy)),
      trace("Lost or unused", "loss_m3s", "var(--grey)", "area", perPaddy),
    ),
    ...panel("Ponding depth (mm)", trace("Mean pond", "pond_mm", "var(--blue)")),
    ...panel(
      "Share of the paddies (%)",
      ...ifAny(trace("Under rice", "planted_share", "var(--green)", "line", 100)),
      trace("Rice without water", "dry_ha", "var(--red)", "area", 100 / district.paddyHa),
    ),
  ];
  const text = `${district.name}, ${rangeLabel(season)}. The shortage is stacked on the intake, and depths are over its paddies.`;
  return figure(
    district.cells.length > 0 ? [...weirs, ...fields] : weirs.slice(2),
    { title: "A district's water cycle", text, answers: "Yoshida's Fig. 3.12" },
    dated(rows),
  );
}

export function districtSeasons(chapter: Chapter, files: Files, width: number): Promise<HTMLElement> | string {
  const { report } = chapter;
  const districts = report.districts.filter((district) => seasonsOf(report, district).length > 0);
  if (districts.length === 0) return "This study has no district with a rice season in its period.";
  const control = facilityChoice(
    "cycle",
    "District",
    districts,
    districts.find(({ id }) => id === mainDistrict(report)?.id),
  );
  return withFetchingControls([control], async () => {
    const district = control.value;
    const named = seasonsByName(report, district);
    const seasons = [...named.values()];
    const hardest = [...named].find(([, season]) => season === worstOf(seasons))?.[0];
    const chosen = choice(`cycle ${district.id}`, "Season", named, hardest);
    const inDetail = await withFetchingControls([chosen], async () => {
      const season = chosen.value;
      const rows = await rowsOf(files, "districts", report.districts.indexOf(district), season);
      return html`<div>${finding(...describeSeason(season, report, district.name))}${seasonPanels(rows, season, district, chapter, width)}</div>`;
    });
    return html`<div>${inDetail}${seasons.length > 1 ? seasonBars(seasons, district, width) : null}${seasonTable(seasons, district)}</div>`;
  });
}
