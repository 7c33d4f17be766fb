/** Gives the linked works what depends on the period and the parameters: rules of demand, crops and records. */
import { quote } from "../../loaders/text.js";
import { MINUTES_PER_DAY } from "../../model/core/time.js";
import { namesOf } from "../../model/core/variables.js";
import { OPERATION_RECORDS, type OperationRecord } from "../../model/works/irrigation/flows.js";
import type { Imposed, Works } from "../../model/works/irrigation/works.js";
import type { Step } from "../feature.js";
import { isScenario } from "../scenario/changes.js";
import { croppingsFrom } from "../study/cropping.js";
import { checkWorks } from "./checks.js";
import type { IrrigationStudy } from "./keys.js";
import type { IrrigationPrepared } from "./link.js";
import { readOperation } from "./records.js";

const own = <Value>(entries: Record<string, Value>, id: string): Value | undefined =>
  Object.hasOwn(entries, id) ? entries[id] : undefined;

export async function prepareIrrigation(draft: IrrigationPrepared, step: Step<IrrigationStudy>): Promise<void> {
  const { setup, irrigation, otherRecords, parameters } = draft;
  const { study, inputs, findings } = step;
  const { layout, works: linked } = irrigation ?? {};
  const dams = linked?.reservoirs.map((dam, index) => ({ ...dam, name: layout?.reservoirs[index].name ?? dam.id }));
  const records = {
    reservoirs: await readOperation("reservoir_records", study.reservoir_records, dams ?? [], setup.period, inputs),
    weirs: await readOperation("intake_records", study.intake_records, layout?.weirs ?? [], setup.period, inputs),
  };
  Object.assign(otherRecords, { reservoir_records: records.reservoirs, intake_records: records.weirs });
  const keys = study.irrigation;
  if (!irrigation || !linked || !keys) return;

  function imposed(id: string, record: OperationRecord): Imposed {
    const { kind, variable } = OPERATION_RECORDS[record];
    const key = kind === "weirs" ? "intake_records" : "reservoir_records";
    const stepMinutes = record === "storage" ? MINUTES_PER_DAY : setup.stepMinutes;
    const values = records[kind].resample(id, variable, stepMinutes);
    const gaps = values.filter(Number.isNaN).length;
    const what = `irrigation.${kind}.${id}.impose`;
    if (gaps === values.length)
      findings.problems.push(`${what} needs ${variable} of ${quote(id)} in the period. Add it to ${key}.`);
    else if (gaps > 0)
      findings.warn(
        `${what} has no ${variable} on ${Math.ceil((gaps * stepMinutes) / MINUTES_PER_DAY)} days of the period. Those are simulated by its rules.`,
      );
    if (study.site?.withhold.includes(key))
      findings.problems.push(
        `${what} makes the results repeat ${key}, which site.withhold would hide. Remove one of the two.`,
      );
    if (isScenario(study))
      findings.warn(`${what} keeps its record under this scenario, which therefore cannot change that ${record}.`);
    draft.datedInputs.push({ name: what });
    return { start: setup.period.start, stepMinutes, values };
  }

  const { demand, releases = demand === "crop" ? "on_time" : "next_day", effective_rain: rain } = keys;
  const works: Works = {
    ...linked,
    demand,
    releases,
    effectiveRain: rain && { share: rain.share, leastMm: rain.least_mm, mostMm: rain.most_mm },
    lostAfterD: keys.lost_after_d,
    reservoirs: linked.reservoirs.map((dam) => {
      const followed = [own(keys.reservoirs, dam.id)?.impose ?? []].flat();
      if (followed.length === 0) return dam;
      return { ...dam, imposed: Object.fromEntries(followed.map((record) => [record, imposed(dam.id, record)])) };
    }),
    weirs: linked.weirs.map((weir) =>
      own(keys.weirs, weir.id)?.impose ? { ...weir, imposed: imposed(weir.id, "intake") } : weir,
    ),
    districts: linked.districts.map((district) => {
      const key = `irrigation.districts.${district.id}.cropping`;
      const stated = own(keys.districts, district.id)?.cropping;
      return { ...district, croppings: croppingsFrom(key, stated, parameters, findings.problems) };
    }),
  };
  setup.works = works;
  draft.irrigation = { ...irrigation, works };
  checkWorks(draft, works, keys, findings);

  for (const record of namesOf(OPERATION_RECORDS)) {
    const { kind, variable } = OPERATION_RECORDS[record];
    for (const facility of works[kind].filter(({ id }) => records[kind].variablesOf(id).includes(variable))) {
      const { id, cell } = facility;
      const isWeir = "district" in facility;
      draft.operations.push({
        record,
        id,
        cell: isWeir && cell < 0 ? (works.districts[facility.district].cells[0] ?? 0) : cell,
        observed: records[kind].resample(id, variable, setup.stepMinutes),
        spans: records[kind].spans(id, variable, setup.stepMinutes),
        imposed: isWeir ? facility.imposed !== undefined : record in (facility.imposed ?? {}),
      });
    }
  }
}
