import { dirname, join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const root = dirname(fileURLToPath(import.meta.url));

/** Tests import the sources, and get the build, which is what users run. Through Vite the model is several times slower. */
const compiled = {
  name: "compiled",
  enforce: "pre",
  resolveId(source, importer) {
    if (!importer || !source.startsWith(".")) return;
    const path = relative(root, resolve(dirname(importer), source));
    if (/^(model|presentation|loaders|pipeline|data)[\\/].*\.js$/.test(path)) return join(root, "lib", path);
  },
};

/** These build sites, drive another program, or run real basins or long searches, and take most of the time. */
const SYSTEM = [
  "test/{site,install,validation}/*.test.ts",
  "test/pipeline/{rerun,download,slurm,ensemble-command,ensemble-members,query,calibrate,export,netcdf,hillslope}.test.ts",
  "test/loaders/{crs,map-fuzz,netcdf}.test.ts",
  "test/released/examples.test.ts",
];

const project = (name, settings) => ({
  plugins: [compiled],
  test: {
    name,
    ...settings,
    server: { deps: { external: [/\/lib\/(model|presentation|loaders|pipeline|data)\//] } },
    testTimeout: 900_000,
    hookTimeout: 1_200_000,
  },
});

export default {
  test: {
    globalSetup: ["test/support/compile.ts", "test/support/cache-folder.ts"],
    maxWorkers: "100%",
    projects: [
      project("core", {
        include: ["test/**/*.test.ts"],
        exclude: SYSTEM,
        // Loading the code anew for each file and each command would take half of the time.
        isolate: false,
        setupFiles: ["test/support/fresh-support.ts"],
        provide: { commandsInProcess: true },
      }),
      project("system", { include: SYSTEM }),
    ],
  },
};
