import { stripVTControlCharacters } from "node:util";
import { Command, Option } from "commander";
import { MAX_RUNS, MAX_SEED, SEARCH_METHODS } from "../model/analysis/calibration/searches.js";
import { STORM_RULES } from "../model/analysis/events/storms.js";
import { InputError } from "../model/core/errors.js";
import { MAX_STAGES } from "../model/land/hillslope/lumps.js";
import { lonLat, numberFrom, several, shard, wholeNumber, years } from "./arguments.js";
import { PACKAGE } from "./package.js";

const STUDY = "a study file or its folder";
const MAX_PROBLEMS_SHOWN = 50;

// Each command loads its own code, so that --help answers at once.
const program = new Command("suiden").description(PACKAGE.description).version(PACKAGE.version);

program.commandsGroup("Start a study:");

program
  .command("init")
  .description("start a study")
  .argument("<dir>", "the study's folder")
  .option(
    "--example <name>",
    "fill it with a synthetic example: seki, ishikari, xebangfai, daido, terraces, arata or fan",
  )
  .addOption(
    new Option("--outlet <lon,lat>", "download a real basin, which ends here").argParser(lonLat).conflicts("example"),
  )
  .optionsGroup("With --outlet:")
  .option("--years <first-last>", "the years of weather, such as 2015-2024", years)
  .option("--area-km2 <number>", "the basin's area, which chooses among the streams near the outlet", numberFrom(0.5))
  .option(
    "--paddy-share <number>",
    "the share of cropland that is paddy (default: 0.54 in Japan, else 0)",
    numberFrom(0, 1),
  )
  .option("--stations <file>", "a list of stations, of which those near the basin are shown")
  .option("--tiles <template>", "other elevation tiles, with {z}, {x} and {y} in their address")
  .addOption(
    new Option("--tile-encoding <name>", "how their colours hold heights").choices(["gsi", "terrarium", "terrain-rgb"]),
  )
  .option("--max-zoom <n>", "their finest zoom (default: 14)", wholeNumber(5, 20))
  .action(async (dir, options) => {
    if (options.outlet) return (await import("./commands/init-basin.js")).initBasin(dir, options);
    if (Object.keys(options).some((name) => name !== "example"))
      throw new InputError("Only --example works without --outlet. Add --outlet LON,LAT.");
    return (await import("./commands/init.js")).init(dir, options);
  });

program
  .command("fetch")
  .description("download the years of weather that a study from init --outlet lacks")
  .argument("<study>", STUDY)
  .option("--years <first-last>", "default: from the period's start to its end, or to the last whole year", years)
  .action(async (study, options) => (await import("./commands/fetch.js")).fetchYears(study, options));

/** A command that reads tables without a study, which would otherwise hold these settings. */
function readsTables(name: string): Command {
  return program
    .command(name)
    .option("--encoding <name>", "the text's encoding, such as shift_jis")
    .addOption(new Option("--date-order <order>", "settles dates such as 01/02/2024").choices(["dmy", "mdy"]))
    .addOption(new Option("--decimal-mark <mark>", "settles numbers such as 1,234").choices([".", ","]));
}

readsTables("read")
  .description("print a file as suiden understands it")
  .argument("<file>", "a table, a download, NetCDF weather, a raster or a vector layer, which may be in zip or gzip")
  .option("--layer <name>", "the one member of a zip file, worksheet or NetCDF variable to read")
  .option("--flags", "add each value's flag, and the rows that a flag withholds")
  .option("--station <id>", "the station of a table that names none")
  .option("--variable <name>", "the variable of a table with a column for each station")
  .option("--crs <crs>", "the file's CRS, such as EPSG:6677")
  .action(async (file, options) => (await import("./commands/read.js")).read(file, options));

program
  .command("check")
  .description("report every problem, with coverage and gaps, and run nothing")
  .argument("<study>", STUDY)
  .action(async (study) => (await import("./commands/check.js")).check(study));

program.commandsGroup("Simulate and calibrate:");

program
  .command("run")
  .description("simulate once, write the result tables, and print scores and the balance")
  .argument("<study>", STUDY)
  .option("--out <dir>", "the result folder (default: results, beside the study)")
  .option("--parameters <file>", "parameter values that overlay the study's")
  .action(async (study, options) => (await import("./commands/run.js")).run(study, options));

function manyRuns(name: string, description: string, folder: string): Command {
  return program
    .command(name)
    .description(description)
    .argument("<study>", STUDY)
    .option("--out <dir>", `the result folder (default: ${folder}, beside the study)`)
    .option("--parameters <file>", "values that overlay the study's, to start from")
    .option("--seed <n>", "the seed of the random numbers (default: 1)", wholeNumber(0, MAX_SEED))
    .option("--workers <n>", "threads (default: one for each core)", wholeNumber(1, 256));
}

manyRuns("calibrate", "fit parameters to the gauges; write parameters.yaml and a run with them", "calibration")
  .option("--runs <n>", "simulations for the search (default: by the basin's size)", wholeNumber(1, MAX_RUNS))
  .addOption(new Option("--method <name>", "the search (default: cma-es, or dds for few runs)").choices(SEARCH_METHODS))
  .action(async (study, options) => (await import("./commands/calibrate.js")).calibrate(study, options));

manyRuns("sensitivity", "rank the parameters by their effect on the fit and on the mean flow", "sensitivity")
  .option("--points <n>", "Latin-hypercube points, each costing a run for every parameter", wholeNumber(1, 10_000), 20)
  .option("--all", "rank every parameter, not only those that calibrate would fit")
  .action(async (study, options) => (await import("./commands/sensitivity.js")).sensitivity(study, options));

program
  .command("ensemble")
  .description("run scenarios × climates × parameter sets, and gather them into tables; finished members are skipped")
  .argument("<manifest>", "a YAML file that names the study and what to vary")
  .option("--out <dir>", "the ensemble's folder (default: NAME-results, beside the manifest NAME.yaml)")
  .option("--parameters <file>", "parameter values that overlay the study's")
  .option("--workers <n>", "threads (default: one for each core, or for each CPU of a Slurm task)", wholeNumber(1, 256))
  .option("--shard <i/n>", "run only the i-th of n parts, counted from 1, and gather nothing", shard)
  .option("--gather", "run nothing, and gather the members if all are finished")
  .addOption(new Option("--executor <name>", "where the members run").choices(["local", "slurm"]).default("local"))
  .option("--tasks <n>", "the size of Slurm's array (default: 20 members for each thread)", wholeNumber(1, 10_000))
  .option("--at-once <n>", "the most tasks that Slurm runs at a time", wholeNumber(1, 10_000))
  .option(
    "--sbatch <option>",
    "passed on, as in --sbatch=--time=2:00:00; repeat it for more",
    (option, earlier: string[] = []) => [...earlier, option],
  )
  .action(async (manifest, options) => (await import("./commands/ensemble.js")).ensemble(manifest, options));

program.commandsGroup("Look into one process:");

program
  .command("interpolation")
  .description("score every method of interpolation on the study's stations, leaving out each in turn")
  .argument("<study>", STUDY)
  .option("--parameters <file>", "parameter values that overlay the study's")
  .action(async (study, options) => (await import("./commands/interpolation.js")).interpolation(study, options));

program
  .command("snow")
  .description("fit k_sl to melt-out dates and precipitation to the water balance; print and write the maps")
  .argument("<study>", STUDY)
  .option("--out <dir>", "the result folder (default: snow-fit, beside the study)")
  .option("--parameters <file>", "parameter values that overlay the study's")
  .action(async (study, options) => (await import("./commands/snow.js")).snow(study, options));

program
  .command("slopes")
  .description("run design storms over a study's slopes, lumped, in stages and element by element, and compare them")
  .argument("<study>", STUDY)
  .option("--rain-mm <list>", "each storm's rain in a day (default: 235,126,50,20)", several(numberFrom(0.1)))
  .option("--stages <list>", "the stages to try (default: 1,3,10 and the study's)", several(wholeNumber(1, MAX_STAGES)))
  .option("--hydrographs", "print each run's hourly flow as CSV instead")
  .option("--parameters <file>", "parameter values that overlay the study's")
  .action(async (study, options) => (await import("./commands/slopes.js")).slopes(study, options));

readsTables("reservoir")
  .description(
    "learn each reservoir's rule from its records, run it freely on the later inflow, and write its study keys",
  )
  .argument("<records>", "a file with a date, storage_m3, inflow_m3s and release_m3s")
  .requiredOption("--fit-until <date>", "the last day that is fitted, as YYYY-MM-DD")
  .requiredOption("--out <dir>", "the folder to write")
  .option("--reservoir <id>", "the one reservoir to use, if the file has several")
  .option("--capacity-m3 <number>", "its capacity (default: the most that it held in the fitted years)", numberFrom(1))
  .action(async (records, options) => (await import("./commands/reservoir.js")).reservoir(records, options));

readsTables("events")
  .description("find the storms in a rain and a flow record, and print each one's runoff as CSV")
  .argument("<rain>", "a file with precipitation_mm; of several stations, the mean is taken")
  .argument("<flow>", "a file with discharge_m3s, which may be the same")
  .requiredOption("--area-km2 <number>", "the catchment's area", numberFrom(1e-6))
  .option("--station <id>", "the one rain gauge to use")
  .option("--gauge <id>", "the river gauge, if the file has several")
  .option("--rain-mm <number>", "the least rain of a storm", numberFrom(0.1), STORM_RULES.rainMm)
  .option("--intensity-mm-h <number>", "the least rain in its wettest hour", numberFrom(0), STORM_RULES.intensityMmH)
  .option("--gap-h <number>", "this long without rain parts two storms", numberFrom(0.1), STORM_RULES.gapH)
  .option(
    "--recession-h <number>",
    "how long the flow is followed after the rain",
    numberFrom(0.1),
    STORM_RULES.recessionH,
  )
  .option("--hydrographs", "print each storm's rain, flow and baseflow instead")
  .action(async (rain, flow, options) => (await import("./commands/events.js")).events(rain, flow, options));

program
  .command("topographic-index")
  .description("map ln(a / tan β) with Quinn's multiple flow directions")
  .argument("<dem>", "a raster of heights in metres")
  .argument("<out>", "the GeoTIFF to write")
  .option("--crs <crs>", "the DEM's CRS, such as EPSG:6677")
  .action(async (dem, out, options) =>
    (await import("./commands/topographic-index.js")).topographicIndex(dem, out, options),
  );

program.commandsGroup("Publish a site:");

program
  .command("build")
  .description("run studies and write their site")
  .argument("<study...>", STUDY)
  .option("--out <dir>", "the site's folder (default: site, beside the first study)")
  .option("--parameters <file>", "parameter values that overlay each study's")
  .action(async (studies, options) => (await import("./commands/build.js")).build(studies, options));

program
  .command("preview")
  .description("serve the studies' site on this machine, and rebuild it when their files change")
  .argument("<study...>", STUDY)
  .option("--port <number>", "the port; 0 takes any free one", wholeNumber(0, 65_535), 3000)
  .option("--parameters <file>", "parameter values that overlay each study's")
  .action(async (studies, options) => (await import("./commands/preview.js")).preview(studies, options));

program.commandsGroup("Use and check results:");

program
  .command("query")
  .description("run DuckDB's SQL over the tables of a result folder, inputs included, and print CSV")
  .argument("<dir>", "a result folder")
  .argument("[sql]", "the query; without one, every column is listed with its unit and meaning")
  .action(async (dir, sql) => (await import("./commands/query.js")).query(dir, sql));

program
  .command("export")
  .description("write a result folder's tables as Parquet, and its maps as GeoTIFF, NetCDF and GeoJSON")
  .argument("<dir>", "a result folder")
  .option("--out <dir>", "the folder to write (default: DIR-export, beside the result folder)")
  .action(async (dir, options) => (await import("./commands/export.js")).exportResults(dir, options));

program
  .command("diff")
  .description("show what changed between two result folders, or two sites")
  .argument("<before>", "the earlier folder")
  .argument("<after>", "the later folder")
  .action(async (before, after) => (await import("./commands/diff.js")).diff(before, after));

program
  .command("verify")
  .description("recompute a result folder or a site from its study, without the cache, and name any table that differs")
  .usage("[options] <study...> <dir>")
  .argument("<paths...>", "the study, or each study of a site, and then the folder")
  .option("--parameters <file>", "the file that a site was built with")
  .action(async (paths, options) => (await import("./commands/verify.js")).verify(paths, options));

program.commandsGroup("Get help:").helpCommand(true);

// A reader such as `head` may stop listening, which is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit(0);
});

try {
  await program.parseAsync();
} catch (error) {
  // The system's own errors, such as a full disk, name their cause and file. Anything else is our bug, and keeps its stack.
  const fromSystem = error instanceof Error && "syscall" in error;
  if (!(error instanceof InputError) && !fromSystem) throw error;
  const problems = error instanceof InputError ? error.problems : [error.message];
  for (const problem of problems.slice(0, MAX_PROBLEMS_SHOWN))
    process.stderr.write(`Error: ${stripVTControlCharacters(problem)}\n`);
  if (problems.length > MAX_PROBLEMS_SHOWN)
    process.stderr.write(`... and ${problems.length - MAX_PROBLEMS_SHOWN} more problems.\n`);
  process.exitCode = 1;
}
