/** `npm run validate:radiation -- FILE LATITUDE`. */
import { Command, InvalidArgumentError } from "commander";
import { fixed, printTable } from "../pipeline/commands/print.js";
import { scoreRadiation } from "./score-radiation.js";

function latitude(text: string): number {
  if (text.trim() && Math.abs(Number(text)) <= 90) return Number(text);
  throw new InvalidArgumentError("It must be degrees from -90 to 90.");
}

await new Command("validate:radiation")
  .argument("<file>", "one station's daily sunshine, radiation and extremes of temperature")
  .argument("<latitude>", "in degrees", latitude)
  .action(async (file: string, latDeg: number) => {
    const rows = Object.entries(await scoreRadiation(file, latDeg)).map(([estimate, { count, nse, rmse, pbias }]) => [
      estimate,
      String(count),
      fixed(nse, 3),
      fixed(rmse, 1),
      fixed(pbias, 1),
    ]);
    printTable(["Estimate", "Days", "NSE", "RMSE (W/m²)", "PBIAS (%)"], rows);
  })
  .parseAsync();
