import * as Plot from "@observablehq/plot";
import { extent, least, range } from "d3";
import { html } from "htl";
import type { GroupComparison, MethodResult } from "../model/weather/interpolation/compare.js";
import { INTERPOLATION_METHODS } from "../model/weather/interpolation/settings.js";
import { thinScores } from "../model/weather/interpolation/thin-scores.js";
import { describeVariogram, semivariance } from "../model/weather/interpolation/variogram.js";
import { OBSERVED } from "../model/weather/observations.js";
import type { MapShapes, Summary } from "../presentation/study.js";
import { type Control, choice } from "./controls.js";
import type { Row } from "./data.js";
import { figure, finding, legend, MAX_WIDTH, PLOT_STYLE, tableFigure, withControls } from "./figure.js";
import { counted, fixed, percent, short, withUnit } from "./format.js";
import { basinMap, pairedMapWidth } from "./map.js";

type Groups = readonly GroupComparison[];

const COLOURS = ["var(--grey)", "var(--orange)", "var(--blue)", "var(--green)"];

const labelOf = ({ variable }: GroupComparison): string => OBSERVED[variable].label;
const bestOf = ({ methods }: GroupComparison): MethodResult => least(methods, ({ rmse }) => rmse) ?? methods[0];

function variableChoice(scope: string, groups: Groups): Control<GroupComparison> {
  return choice(scope, "Variable", new Map(groups.map((group) => [labelOf(group), group])));
}

/** How this study carries its weather to the cells, in words. */
export function weatherMethods({ hasNormals, parameters, interpolation, cell }: Summary): string {
  const regressed = interpolation.some(({ group, method }) => group === "precipitation" && method === "regression");
  const factor = fixed(Math.exp(parameters.precipitation_gradient_per_km), 2);
  const growth = `the normal grows with height, by a factor of ${factor} for each kilometre.`;
  const unmapped = regressed ? "This study has no map of normals." : `This study has no map of normals, so ${growth}`;
  const byHeight = cell === "band" ? `All bands lie at one position${regressed ? "." : `, and ${growth}`}` : unmapped;
  const others = interpolation.map(({ group, method }) => `“${INTERPOLATION_METHODS[method]}” for ${group}`);
  return [
    hasNormals ? "The normals are the study's own maps." : byHeight,
    `Temperature falls by ${+parameters.temperature_lapse_c_km.toFixed(1)} °C for each kilometre of height.`,
    others.length > 0 ? `In place of the three nearest stations, this study uses ${others.join("; ")}.` : "",
  ].join(" ");
}

export function interpolationFinding(groups: Groups): HTMLElement {
  return finding(
    groups.length === 0 && "Too few stations measure any one variable for the methods to be compared.",
    ...groups.slice(0, 2).map((group) => {
      const [best, used] = [bestOf(group), group.methods.find(({ method }) => method === group.chosen)];
      const opening = `${labelOf(group)} is estimated best by “${INTERPOLATION_METHODS[best.method]}”, with an RMSE of ${short(best.rmse)} ${OBSERVED[group.variable].unit}`;
      return !used || used.rmse === best.rmse
        ? `${opening}.${used === best ? " This study uses it." : ""}`
        : `${opening}, ${percent(1 - best.rmse / used.rmse)} below that of this study's method.`;
    }),
    ...thinScores(groups),
  );
}

export function methodScores(groups: Groups): HTMLElement {
  const rows = groups.flatMap((group) => group.methods.map((result) => ({ group, ...result })));
  const format = (value: number): string => fixed(value, 3);
  return tableFigure(
    rows,
    [
      { heading: "Variable", value: ({ group }) => withUnit(OBSERVED[group.variable]) },
      { heading: "Method", value: ({ method }) => INTERPOLATION_METHODS[method] },
      { heading: "Days", value: ({ group }) => group.days, format: fixed },
      { heading: "Bias", value: ({ bias }) => bias, format },
      { heading: "MAE", value: ({ mae }) => mae, format },
      { heading: "RMSE", value: ({ rmse }) => rmse, format },
      {
        heading: "Note",
        value: ({ group, method }) =>
          [method === group.chosen && "in use", method === bestOf(group).method && "best"].filter(Boolean).join(", "),
      },
    ],
    {
      title: "Leave-one-out errors",
      text: "Each station's daily values, estimated from the others. Bias is positive when the estimate is too high.",
    },
  );
}

export function stationErrors({ stations }: Summary, groups: Groups, width: number): HTMLElement {
  const variable = variableChoice("station errors", groups);
  return withControls([variable], () => {
    const group = variable.value;
    const errors = group.methods.flatMap(({ method, stations: own }) =>
      own.flatMap(({ count, bias, rmse }, i) => {
        const { id, name, elevationM } = stations[i];
        return count > 0 ? [{ station: name ?? id, elevation_m: elevationM, method, days: count, bias, rmse }] : [];
      }),
    );
    const plot = Plot.plot({
      width: Math.min(width, MAX_WIDTH),
      height: 300,
      marginTop: 26,
      marginBottom: 40,
      marginLeft: 48,
      style: PLOT_STYLE,
      ariaLabel: "Bias against each station's height",
      x: { label: "Station height (m)", labelArrow: false, nice: true, inset: 8 },
      y: { label: `Bias (${OBSERVED[group.variable].unit})`, labelArrow: false, grid: true, nice: true },
      color: { domain: group.methods.map(({ method }) => method), range: COLOURS },
      marks: [
        Plot.ruleY([0]),
        Plot.dot(errors, {
          x: "elevation_m",
          y: "bias",
          stroke: "method",
          r: 4,
          tip: true,
          title: ({ station, method, bias, rmse }) => `${station}, ${method}\nBias ${short(bias)}, RMSE ${short(rmse)}`,
        }),
      ],
    });
    const key = Object.values(INTERPOLATION_METHODS).map(
      (label, i) => ({ label, colour: COLOURS[i], sign: "ring" }) as const,
    );
    const text = "A method that is too low at the highest stations is likely to be too low on the ground above them.";
    return figure([legend(key), plot], { title: "Bias by height", text, answers: "Usutani's Fig. 3" }, () => errors);
  });
}

export function variogramChart({ hasNormals }: Summary, groups: Groups, width: number): HTMLElement {
  const variable = variableChoice("variogram", groups);
  return withControls([variable], () => {
    const { group, lags, variogram, fitted } = variable.value;
    const farthestKm = lags.at(-1)?.distanceKm ?? 1;
    const curve = range(101).map((i) => (farthestKm * i) / 100);
    const unit =
      group === "precipitation" && hasNormals ? "ratio to the normal" : OBSERVED[variable.value.variable].unit;
    const plot = Plot.plot({
      width: Math.min(width, 660),
      height: 300,
      marginTop: 26,
      marginBottom: 40,
      marginLeft: 56,
      style: PLOT_STYLE,
      ariaLabel: "Variogram",
      x: { label: "Distance (km)", labelArrow: false, zero: true, nice: true },
      y: { label: `Semivariance, (${unit})²`, labelArrow: false, zero: true, grid: true, nice: true },
      r: { range: [0, 7] },
      marks: [
        Plot.line(curve, { x: (km) => km, y: (km) => semivariance(variogram, km), stroke: "var(--blue)" }),
        Plot.dot(lags, { x: "distanceKm", y: "semivariance", r: "pairs", fill: "currentColor", fillOpacity: 0.7 }),
      ],
    });
    const text = `Larger dots hold more pairs of values. The curve is ${fitted ? "fitted" : "the study's"}: ${describeVariogram(variogram)}.`;
    return figure(plot, { title: "Variogram", text, answers: "Usutani's Fig. 2 and Table 2" }, () =>
      lags.map((lag) => ({ distance_km: lag.distanceKm, semivariance: lag.semivariance, pairs: lag.pairs })),
    );
  });
}

export function methodMaps(
  basin: { summary: Summary; shapes: MapShapes; cells: readonly Row[] },
  groups: Groups,
  means: readonly Row[],
  width: number,
): HTMLElement {
  const variable = variableChoice("method maps", groups);
  const mapWidth = pairedMapWidth(width);
  return withControls([variable], () => {
    const { group, methods, mappedDays, variable: name } = variable.value;
    const { label, unit, combine } = OBSERVED[name];
    const [lowest = 0, highest = 1] = extent(
      methods.flatMap(({ method }) => means.map((row) => row[`${group} ${method}`])),
    );
    const maps = methods.map(({ method, rmse }) => {
      const map = basinMap({
        ...basin,
        width: mapWidth,
        stations: true,
        layer: {
          label: withUnit({ label, unit: combine === "sum" ? `${unit} a day` : unit }),
          value: ({ cell }) => means[cell][`${group} ${method}`],
          scheme: group === "precipitation" ? "blues" : "oranges",
          domain: [lowest, highest],
        },
        caption: {
          title: INTERPOLATION_METHODS[method],
          text: `The mean of ${counted(mappedDays, "day")} from the record. RMSE ${short(rmse)} ${unit}.`,
        },
      });
      return html`<div style=${{ width: `${mapWidth}px` }}>${map}</div>`;
    });
    return html`<div class="side-by-side">${maps}</div>`;
  });
}
