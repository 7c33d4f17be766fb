/** Settings of the works that contradict each other, have no effect, or cannot serve their purpose. */
import { quote } from "../../loaders/text.js";
import { structureOf } from "../../model/basin/methods.js";
import { offersOf } from "../../model/basin/presets.js";
import { sum } from "../../model/core/sums.js";
import { inSeason, LEAP_DAY, SECONDS_PER_DAY } from "../../model/core/time.js";
import { croppingsOf, practiceByDay } from "../../model/land/paddy/calendar.js";
import { rationMmD } from "../../model/land/paddy/need.js";
import { grossDemandM3 } from "../../model/land/paddy/supply.js";
import { rightMemories } from "../../model/works/irrigation/rights.js";
import { districtSeasons } from "../../model/works/irrigation/seasons.js";
import { juniorsOf, paddyAreaM2, type Works } from "../../model/works/irrigation/works.js";
import type { Findings } from "../findings.js";
import type { Prepared } from "../prepare/prepared.js";
import type { IrrigationSettings } from "./keys.js";

export function checkWorks(
  prepared: Prepared,
  works: Works,
  keys: IrrigationSettings,
  { problems, warn }: Findings,
): void {
  const { setup, initialState } = prepared;
  const { weirs, districts, demand } = works;
  rightMemories(works);
  if (demand === "crop" && works.releases === "next_day")
    problems.push(
      "irrigation.releases: next_day needs demand: planned, since the crop's need is not known a day ahead. Remove that key.",
    );
  const crops = [undefined, ...districts]
    .flatMap((district) => croppingsOf(setup, district))
    .flatMap((own) => own.crops);
  const depths = [...districts, ...crops.flatMap(({ calendar }) => calendar)].map(
    ({ requirementMmD }) => requirementMmD,
  );
  if (keys.effective_rain && (demand !== "crop" || depths.every((mm) => mm === undefined)))
    warn(
      "irrigation.effective_rain has no effect. It needs demand: crop, and a requirement_mm_d for a district or a stage.",
    );

  for (const [id, { initial_m3 }] of Object.entries(keys.reservoirs))
    if (initial_m3 !== undefined && initialState)
      warn(
        `irrigation.reservoirs.${id}.initial_m3 has no effect, since initial_state gives the storage. Set it to null.`,
      );
  for (const { id, serves, releaseSeason, imposed } of works.reservoirs) {
    if (imposed?.release && imposed.storage)
      problems.push(
        `irrigation.reservoirs.${id}.impose has both release and storage, and either settles the other. Keep one.`,
      );
    if (!keys.reservoirs[id]?.release_season) continue;
    const district = districts[weirs[serves]?.district];
    const isUsed = districtSeasons(setup, district).some(
      (season) => inSeason(season.first, releaseSeason) || inSeason(releaseSeason.first, season),
    );
    if (!isUsed && !district?.canalM3s)
      problems.push(
        `The dam ${quote(id)} has a release_season outside the rice season, when no weir takes water. Correct its dates.`,
      );
    else if (!district) warn(`irrigation.reservoirs.${id}.release_season has no effect, since the dam serves no weir.`);
  }

  const ranked = new Set(
    [...weirs.keys()].flatMap((weir) => juniorsOf(setup.cells, weirs, weir).flatMap((junior) => [weir, junior])),
  );
  if (ranked.size === 0 && weirs.some(({ priority }) => priority))
    warn("The weirs' priority has no effect, since no weir lies on the river below a more junior one.");
  for (const [id, { right_m3, right_year_start }] of Object.entries(keys.weirs))
    if (right_year_start && right_m3 === undefined)
      warn(`irrigation.weirs.${id}.right_year_start has no effect without right_m3.`);
  for (const [index, { id, wellsM3s, cells }] of districts.entries()) {
    if (wellsM3s && cells.length === 0)
      warn(`irrigation.districts.${id}.wells_m3s has no effect, since all its paddies lie outside the basin.`);
    const fault = puddlingFault(prepared, works, index);
    if (fault) warn(`District ${quote(id)} ${fault} Its planting will be late. Check its area, efficiency and limits.`);
  }
}

/** The day of puddling on which a district's weirs fall most short of its need without rain, if any does. */
function puddlingFault({ setup, parameters: p }: Prepared, works: Works, index: number): string | undefined {
  const district = works.districts[index];
  const weirs = works.weirs.filter((weir) => weir.district === index);
  if (weirs.some(({ imposed }) => imposed) || !offersOf(structureOf(setup)).has("ponds")) return undefined;
  const areaM2 = paddyAreaM2(setup.cells, district) + district.outsideM2;
  const plots = croppingsOf(setup, district)
    .filter(({ water = "canal" }) => water === "canal")
    .map(({ share, crops }) => ({ share, practices: practiceByDay(crops, p) }));
  let worst = { ratio: 1.02, fault: "" };
  for (let day = 1; day <= 365; day++) {
    const depthsMmD = plots.map(({ share, practices: { [day]: practice } }) => {
      if (!practice.flooded || practice.seasonD >= practice.puddlingD) return 0;
      const pacedMmD = works.demand === "crop" ? p.puddling_mm / practice.puddlingD : undefined;
      return share * rationMmD(practice, pacedMmD ?? district.requirementMmD ?? p.unit_requirement_mm_d);
    });
    const neededM3s =
      grossDemandM3(sum(depthsMmD), areaM2, district.efficiency ?? p.irrigation_efficiency) / SECONDS_PER_DAY;
    const capacityM3s = sum(weirs.map((weir) => weir.capacityM3s));
    const scheduleDay = day + Number(day >= LEAP_DAY);
    const allowedM3s = sum(weirs.map((weir) => Math.min(weir.capacityM3s, weir.rightM3s?.[scheduleDay] ?? Infinity)));
    const limit = allowedM3s < capacityM3s ? "its rights allow" : "its weirs can take";
    if (neededM3s > worst.ratio * allowedM3s)
      worst = {
        ratio: neededM3s / allowedM3s,
        fault: `needs ${neededM3s.toPrecision(3)} m³/s for puddling, but ${limit} only ${Number(allowedM3s.toPrecision(3))} m³/s.`,
      };
  }
  return worst.fault || undefined;
}
