import * as Plot from "@observablehq/plot";
import { greatest, mean, rollup, sum } from "d3";
import { type Methods, structureOf } from "../model/basin/methods.js";
import { isUsed, PARAMETER_NAMES, PARAMETERS } from "../model/basin/parameters.js";
import { SIMULATED } from "../model/basin/simulated.js";
import { LAND_USES } from "../model/terrain/cells.js";
import type { OtherSoil, Summary } from "../presentation/study.js";
import { choice, typicalYear } from "./controls.js";
import { type Row, within, yearsOf } from "./data.js";
import { figure, finding, legend, tableFigure, withControls } from "./figure.js";
import { fixed, LAND_USE_LABELS, percent, short, timeLabel } from "./format.js";
import { frameOf } from "./hydrograph.js";
import { basinMap, ELEVATION, type Layer, type MapOptions } from "./map.js";
import type { Rivals } from "./rivals.js";

type TimedRow = Row & { time: number };

export function variableLayer(name: string, scheme: Layer["scheme"]): Layer {
  const { label, unit, role } = SIMULATED[name];
  return {
    label: role === "flux" ? `${label} (mm/year)` : `${label}, mean (${unit})`,
    value: (cell) => cell[name],
    scheme,
  };
}

export const WATER_LAYERS: Layer[] = [
  variableLayer("evapotranspiration_mm", "greens"),
  { label: "Precipitation, corrected (mm/year)", value: (cell) => cell.rain_mm + cell.snowfall_mm, scheme: "purples" },
  variableLayer("snowfall_mm", "purples"),
  variableLayer("overland_flow_mm", "oranges"),
  variableLayer("baseflow_mm", "oranges"),
  variableLayer("irrigation_mm", "greens"),
  variableLayer("root_zone_mm", "greens"),
  variableLayer("deficit_mm", "oranges"),
  variableLayer("temperature_c", "oranges"),
];

export function terrainLayers({ landUse }: Summary): Layer[] {
  return [
    { label: "Hillslope gradient", value: (cell) => cell.hillslope_gradient, scheme: "oranges" },
    ELEVATION,
    { label: "Channel slope", value: (cell) => cell.channel_slope, scheme: "oranges" },
    { label: "Channel width (m)", value: (cell) => cell.channel_width_m, scheme: "purples" },
    ...LAND_USES.filter((use) => landUse[use] > 0).map(
      (use): Layer => ({
        label: `${LAND_USE_LABELS[use]} (% of the cell)`,
        value: (cell) => 100 * cell[`${use}_share`],
        scheme: "greens",
      }),
    ),
  ];
}

export function layeredMap(options: Omit<MapOptions, "layer">, layers: readonly Layer[]): HTMLElement {
  const control = choice(options.caption.title, "Show", new Map(layers.map((layer) => [layer.label, layer])));
  return withControls([control], () => basinMap({ ...options, layer: control.value }));
}

export function describeLandUse({ landUse }: Summary): string {
  const shares = LAND_USES.filter((use) => landUse[use] >= 0.005).map(
    (use) => `${percent(landUse[use])} ${LAND_USE_LABELS[use].toLowerCase()}`,
  );
  return `The basin is ${new Intl.ListFormat("en-GB").format(shares)}.`;
}

const STORES = {
  snow_mm: "var(--sky)",
  root_zone_mm: "var(--green)",
  unsaturated_mm: "var(--pink)",
  deficit_mm: "var(--orange)",
  slow_groundwater_mm: "var(--blue)",
  pond_mm: "var(--red)",
};
const RUNOFF = {
  baseflow_mm: "var(--blue)",
  overland_flow_mm: "var(--red)",
  pond_overflow_mm: "var(--green)",
  canal_return_mm: "var(--grey)",
};

/** A panel for each store, over one for the runoff that they give. */
export function storesThroughYear(summary: Summary, basin: readonly TimedRow[], width: number): HTMLElement {
  const control = choice("stores", "Year", yearsOf(summary.period), typicalYear(summary));
  const stores = Object.entries(STORES).filter(([name]) => basin.some((row) => row[name] > 0.05));
  const paths = Object.entries(RUNOFF).filter(([name]) => basin.some((row) => row[name] > 0));
  return withControls([control], () => {
    const rows = within(basin, control.value);
    const frame = frameOf(control.value, width);
    const tip = (names: string[]): Plot.Markish =>
      Plot.tip(
        rows,
        Plot.pointerX({
          x: "time",
          y: (row) => sum(names, (name) => row[name]),
          title: (row) =>
            [timeLabel(row.time), ...names.map((name) => `${SIMULATED[name].label} ${short(row[name])} mm`)].join("\n"),
        }),
      );
    const panels = stores.map(([name, colour]) => {
      const { label, role } = SIMULATED[name];
      return Plot.plot({
        ...frame,
        height: 105,
        marginTop: 26,
        marginBottom: 6,
        ariaLabel: label,
        x: { ...frame.x, axis: null, grid: true },
        y: { label: `${label} (mm)`, labelArrow: false, ticks: 3, nice: true, zero: true, reverse: role === "deficit" },
        marks: [
          Plot.areaY(rows, { x: "time", y: name, fill: colour, fillOpacity: 0.25 }),
          Plot.lineY(rows, { x: "time", y: name, stroke: colour }),
          Plot.ruleY([0], { strokeOpacity: 0.4 }),
          tip([name]),
        ],
      });
    });
    const parts = paths.flatMap(([name, colour]) => rows.map((row) => ({ time: row.time, mm: row[name], colour })));
    const runoff = Plot.plot({
      ...frame,
      height: 170,
      marginTop: 26,
      ariaLabel: "Runoff",
      x: { ...frame.x, grid: true },
      y: {
        label: `Runoff into channels (mm/${summary.stepMinutes === 1440 ? "d" : "step"})`,
        labelArrow: false,
        ticks: 4,
        nice: true,
      },
      marks: [
        Plot.areaY(parts, { x: "time", y: "mm", fill: "colour" }),
        Plot.ruleY([0]),
        tip(paths.map(([name]) => name)),
      ],
    });
    const key = legend(paths.map(([name, colour]) => ({ label: SIMULATED[name].label, colour, sign: "area" })));
    const caption = {
      title: "The stores through a year",
      text: "Means over the basin. The deficit hangs downward, so that its curve rises with the water table.",
      answers: "the stores of Yoshida's Fig. 2.1",
    };
    return figure([...panels, runoff, key], caption, () => rows.map((row) => ({ ...row, time: timeLabel(row.time) })));
  });
}

export function cellFinding(basin: readonly TimedRow[]): HTMLElement {
  const total = (name: string): number => sum(basin, (row) => row[name]);
  const extreme = (name: string, sign: number): { month: string; mm: number } => {
    const months = rollup(
      basin,
      (rows) => mean(rows, (row) => row[name]) ?? 0,
      (row) => new Date(row.time).getUTCMonth(),
    );
    const [month, mm] = greatest(months, ([, value]) => sign * value) ?? [0, 0];
    return { month: new Date(Date.UTC(2000, month)).toLocaleString("en-GB", { month: "long", timeZone: "UTC" }), mm };
  };
  const [snow, wettest, driest] = [extreme("snow_mm", 1), extreme("root_zone_mm", 1), extreme("root_zone_mm", -1)];
  return finding(
    snow.mm >= 1 && `The snowpack is deepest in ${snow.month}, when it holds ${fixed(snow.mm)} mm on average.`,
    `The root zone swings from ${fixed(wettest.mm)} mm in ${wettest.month} to ${fixed(driest.mm)} mm in ${driest.month}, and evapotranspiration reaches ${percent(total("evapotranspiration_mm") / total("reference_et_mm"))} of the reference.`,
    `Of the water that enters the channels, ${percent(total("baseflow_mm") / sum(Object.keys(RUNOFF), total))} comes through the ground and the rest over it.`,
  );
}

export const SOIL_LABELS: Record<Methods["soil"], string> = { bypass: "Bypass column", published: "Published column" };

export function soilColumns({ methods }: Summary, { soil, scores }: OtherSoil): Rivals {
  return { subject: "Soil", own: SOIL_LABELS[methods.soil], other: SOIL_LABELS[soil], otherScores: scores };
}

export function parameterTable({ parameters, ...study }: Summary, answers: string): HTMLElement {
  return tableFigure(
    PARAMETER_NAMES.filter((name) => isUsed(name, structureOf(study))),
    [
      { heading: "Parameter", value: (name) => PARAMETERS[name].label },
      { heading: "Value", value: (name) => parameters[name], format: short },
      { heading: "Unit", value: (name) => PARAMETERS[name].unit },
      { heading: "Source", value: (name) => PARAMETERS[name].source },
    ],
    {
      title: "Parameters of this run",
      text: "The source is that of the equation or concept; the value is the study's own or the default.",
      answers,
    },
  );
}
