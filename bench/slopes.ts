import { join } from "node:path";
import { DAIDO } from "../model/analysis/slope-comparison.js";
import { slopes } from "../pipeline/commands/slopes.js";
import { writeExample } from "../pipeline/example.js";

/** The paper's two storms on the `daido` example. */
export async function benchSlopes(folder: string): Promise<void> {
  await writeExample("daido", join(folder, "daido"));
  await slopes(join(folder, "daido"), { rainMm: DAIDO.rainsMm });
}
