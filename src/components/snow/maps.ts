import { max, mean } from "d3";
import { html } from "htl";
import { isOnSnowLine } from "../../model/analysis/snow/cover.js";
import { RADIANS } from "../../model/terrain/geo/earth.js";
import { dailyRadiationRatio } from "../../model/weather/slope-day.js";
import { declinationRad, noonZenithTangent, slopeRadiationRatio, southwardTilt } from "../../model/weather/sun.js";
import { choice, slider } from "../controls.js";
import type { Row } from "../data.js";
import { remark, tableFigure, withControls } from "../figure.js";
import { fixed, percent, timeLabel } from "../format.js";
import { basinMap, type Layer, type MapOptions, pairedMapWidth } from "../map.js";
import { deepestFrame, meanSweMm, type SnowChapter } from "./chapter.js";

const DAYS_OF_YEAR = {
  "1 January": 1,
  "1 March": 60,
  "1 May": 121,
  "1 July": 182,
  "1 September": 244,
  "1 November": 305,
};
const COVERS = [
  { label: "Bare", colour: "#c9b991" },
  { label: "Snow line", colour: "#cc79a7" },
  { label: "Snow", colour: "#dcecf7" },
  { label: "Not seen", colour: "#8a8f98" },
];
const USES: Record<string, string> = {
  fitted: "Fitted to",
  unused: "Not fitted to",
  validation: "Validation",
  outside: "Outside the period",
};

export function sideBySide(
  { summary, shapes, cells }: SnowChapter,
  width: number,
  maps: readonly Pick<MapOptions, "layer" | "caption">[],
): HTMLElement {
  const own = maps.length > 1 ? pairedMapWidth(width) : width;
  return html`<div class="side-by-side">${maps.map(
    (map) =>
      html`<div style=${{ width: `${own}px` }}>${basinMap({ summary, shapes, cells, width: own, ...map })}</div>`,
  )}</div>`;
}

export function slopeRadiationMaps(chapter: SnowChapter, width: number): HTMLElement {
  const { cells, summary } = chapter;
  const date = choice(
    "slope radiation",
    "Day",
    new Map(Object.entries(DAYS_OF_YEAR)),
    cells[0].lat < 0 ? "1 July" : undefined,
  );
  return withControls([date], () => {
    const declination = declinationRad(date.value);
    const ratios = {
      noon: ({ lat, slope, aspect_deg }: Row): number =>
        slopeRadiationRatio(southwardTilt(slope, aspect_deg), noonZenithTangent(lat * RADIANS, declination)),
      integrated: ({ lat, slope, aspect_deg }: Row): number =>
        dailyRadiationRatio(lat * RADIANS, declination, slope, aspect_deg),
    };
    const reach = max(Object.values(ratios), (ratio) => max(cells, (cell) => Math.abs(ratio(cell) - 1))) || 0.01;
    const captions = {
      noon: { title: "Sun on the slopes at noon", answers: "Yoshida's Fig. 4.1" },
      integrated: { title: "Sun on the slopes over the day" },
    };
    const maps = (["noon", "integrated"] as const).map((method) => {
      const layer: Layer = {
        label: "Radiation, as a share of level ground's",
        value: ratios[method],
        scheme: "burd",
        domain: [1 - reach, 1 + reach],
      };
      const isUsed = method === (summary.methods.slope_radiation ?? "noon");
      return {
        layer,
        caption: { ...captions[method], text: isUsed ? "This study uses it." : "This study does not use it." },
      };
    });
    return sideBySide(chapter, width, maps);
  });
}

export function snowWaterMap(chapter: SnowChapter, width: number): HTMLElement {
  const { report, snowCells, summary, shapes, cells } = chapter;
  const date = slider("snow water", "Date", report.frames, deepestFrame(chapter));
  const mostMm = max(report.frames, (frame) => max(snowCells, (cell) => cell[`swe ${frame}`])) ?? 0;
  return withControls([date], () => {
    const value = ({ cell }: Row): number => snowCells[cell][`swe ${date.value}`];
    const white = mean(cells, (cell) => Number(value(cell) > 0)) ?? 0;
    return basinMap({
      summary,
      shapes,
      cells,
      width,
      layer: { label: "Snow water equivalent (mm)", value, scheme: "purples", domain: [0, mostMm] },
      caption: {
        title: "Snow water",
        text: `On ${date.value} the basin holds ${fixed(meanSweMm(chapter, date.value))} mm, and ${percent(white)} of its ${shapes ? "cells" : "bands"} have snow. The slider goes by weeks from ${report.frames[0]}.`,
      },
    });
  });
}

export function coverMap({ report, snowCells, summary, shapes, cells }: SnowChapter, width: number): HTMLElement {
  if (report.images.length === 0) return remark("");
  const date = choice("snow cover", "Image", new Map(report.images.map((day) => [day, day])));
  const classOf = (share: number): number => (Number.isNaN(share) ? 3 : isOnSnowLine(share) ? 1 : share > 0.5 ? 2 : 0);
  return withControls([date], () =>
    basinMap({
      summary,
      shapes,
      cells,
      width,
      layer: { label: "Cover", value: ({ cell }) => classOf(snowCells[cell][`cover ${date.value}`]), scheme: COVERS },
      caption: {
        title: "Snow cover in an image",
        text: `${date.value}. The snow line crosses the cells that are from a quarter to three quarters white.`,
      },
    }),
  );
}

export function imageTable(images: readonly (Row & { use: string })[]): HTMLElement {
  if (images.length === 0) return remark("");
  const share = (heading: string, name: string) => ({
    heading: `${heading} (%)`,
    value: (row: Row): number => 100 * row[name],
    format: fixed,
  });
  return tableFigure(
    images,
    [
      { heading: "Image", value: ({ time }) => timeLabel(time) },
      { heading: "Use", value: ({ use }) => USES[use] },
      share("Clear", "clear_share"),
      { heading: "Cells on the line", value: (row) => row.line_cells, format: fixed },
      share("Snow seen", "observed_snow_share"),
      share("Simulated", "simulated_snow_share"),
      share("Agreeing", "agreeing_share"),
    ],
    {
      title: "Images against the simulation",
      text: "The last three columns are shares of the clear area. Only an image that was not fitted to is a test.",
    },
  );
}
