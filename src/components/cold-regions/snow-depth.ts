import { score } from "../../model/analysis/scores.js";
import type { ColdReport } from "../../presentation/cold-regions.js";
import type { Summary } from "../../presentation/study.js";
import { choice, periodChoice } from "../controls.js";
import { within } from "../data.js";
import { figure, remark, withControls } from "../figure.js";
import { fixed, timeLabel } from "../format.js";
import { frameOf } from "../hydrograph.js";
import { timePanel } from "../panels.js";

interface DepthRow extends Record<"time" | "observed_m" | "two_layer_m" | "single_layer_m", number> {
  station: string;
}

export function snowDepthChart(
  summary: Summary,
  { depthSites }: ColdReport,
  depths: readonly DepthRow[],
  width: number,
): HTMLElement {
  if (depthSites.length === 0)
    return remark("No station inside the basin gives snow_depth_m, so the depth has no check.");
  const station = choice("snow depth", "Station", new Map(depthSites.map((site) => [site.name, site])));
  const period = periodChoice("snow depth", summary, "Whole run");
  return withControls([station, period], () => {
    const { id, name, elevationM, cellElevationM } = station.value;
    const rows = within(
      depths.filter((row) => row.station === id),
      period.value,
    );
    const isWithheld = summary.withheld.includes("weather");
    const nse = (column: "two_layer_m" | "single_layer_m"): string =>
      fixed(
        isWithheld
          ? station.value.nse[column]
          : score(
              rows.map((row) => row[column]),
              rows.map((row) => row.observed_m),
            ).nse,
        2,
      );
    const panel = timePanel(rows, frameOf(period.value, width), {
      label: "Snow depth (m)",
      height: 280,
      traces: [
        { label: "Two layers", colour: "var(--red)", value: (row) => row.two_layer_m },
        { label: "Single layer", colour: "var(--green)", value: (row) => row.single_layer_m },
        { label: "Observed", colour: "var(--theme-foreground)", value: (row) => row.observed_m },
      ],
    });
    const text = `${name}, at ${fixed(elevationM)} m, and its cell, at ${fixed(cellElevationM)} m. ${isWithheld ? "The measured depths are left out. Over the whole run, " : ""}NSE is ${nse("two_layer_m")} with two layers and ${nse("single_layer_m")} with one. A station stands in the open, and its cell may be wooded.`;
    return figure(panel, { title: "Snow depth", text, answers: "Usutani's Fig. 6" }, () =>
      rows.map((row) => ({ ...row, time: timeLabel(row.time) })),
    );
  });
}
