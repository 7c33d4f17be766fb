import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Example, PublishedTable } from "../data/examples/example.js";
import { createPersistentNoise } from "../data/examples/noise.js";
import { generateSeki } from "../data/examples/seki/index.js";
import { InputError } from "../model/errors.js";
import { createRandom } from "../model/random.js";
import { simulate } from "../model/simulation/simulate.js";
import { formatDate, MINUTES_PER_DAY } from "../model/time.js";
import { PACKAGE_ROOT } from "./package.js";
import { prepare } from "./prepare/prepare.js";
import { publishedTable } from "./published.js";
import { readStudy } from "./study/study.js";

const EXAMPLES = new Map<string, (published: PublishedTable) => Example>([["seki", generateSeki]]);
/** The error of the made-up flow records, as the spread of its logarithm. */
const GAUGING_ERROR = 0.12;

/** Writes a synthetic study into an empty folder. */
export async function writeExample(name: string, folder: string): Promise<void> {
  const generate = EXAMPLES.get(name);
  if (!generate)
    throw new InputError(
      `There is no example ${JSON.stringify(name)}. Choose from: ${[...EXAMPLES.keys()].join(", ")}.`,
    );
  const { files, flow } = generate(publishedTable);
  const study = readFileSync(join(PACKAGE_ROOT, "data/examples", name, "study.yaml"));
  for (const [path, content] of Object.entries({ ...files, "study.yaml": study, [flow.file]: "" })) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  writeFileSync(join(folder, flow.file), await syntheticFlow(folder, flow));
}

async function syntheticFlow(folder: string, flow: Example["flow"]): Promise<string> {
  const study = readStudy(folder);
  const { setup, parameters, gauges } = await prepare({
    ...study,
    flow: undefined,
    period: { ...study.period, ...flow.period },
  });
  const { dischargeM3s } = simulate(setup, { ...parameters, ...flow.parameters });
  const random = createRandom(flow.seed);
  const rows = gauges.flatMap(({ id }, gauge) => {
    const error = createPersistentNoise(random, 0.6);
    const outage = random.index(dischargeM3s[gauge].length);
    return Array.from(dischargeM3s[gauge], (m3s, day) => {
      const measured = day >= outage && day < outage + 40 ? "" : (m3s * Math.exp(GAUGING_ERROR * error())).toFixed(2);
      return `${id},${formatDate(setup.period.start + day * MINUTES_PER_DAY)},${measured}`;
    });
  });
  return ["gauge,date,discharge_m3s", ...rows, ""].join("\n");
}
