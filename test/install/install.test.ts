import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { parse } from "yaml";
import { blocksOf } from "../support/docs.js";
import { ROOT, scratch, smallStudy, write } from "../support/studies.js";
import { commitWorkingTree, installFromGit, installGlobally, pack, run } from "./installs.js";
import { userIn } from "./user.js";

const top = scratch();
const [repository, clone, prefix, desk, project] = ["倉庫 1.git", "複製 1", "水田 #1 %20", "作業 [1]", "解析 (1)"].map(
  (name) => join(top, name),
);
const [suiden, installed] = [join(prefix, "bin/suiden"), join(prefix, "lib/node_modules/suiden")];
const STUDY = "関川 上流";
const read = (...path) => readFileSync(join(...path), "utf8");

const blocks = blocksOf("reference/library.md");
const examples = blocks.flatMap(({ language, heading, text }, i) =>
  language === "js" ? [{ heading, code: text, script: `example-${i}.mjs`, output: blocks[i + 1]?.text }] : [],
);

let [globalUser, projectUser, changes] = [];

beforeAll(async () => {
  chmodSync(top, 0o755);
  await commitWorkingTree(repository);
  const leftovers = { "lib/model/deleted.js": "", "lib/deleted/index.d.ts": "" };
  // Both must have ended before the folder is removed, even if one fails.
  const installs = [
    pack(repository, clone, leftovers).then((tarball) => installGlobally(tarball, prefix)),
    installFromGit(repository, project),
  ];
  await Promise.allSettled(installs);
  changes = await Promise.all(installs);

  const study = smallStudy();
  for (const copy of [join(desk, STUDY), join(desk, "下書き"), join(project, "study")])
    cpSync(study, copy, { recursive: true });
  for (const { file, text } of blocks) if (file) write(project, { [file]: text });
  for (const { script, code } of examples) write(project, { [script]: code });
  globalUser = await userIn(desk, { SUIDEN_CACHE: join(desk, "キャッシュ 1") });
  projectUser = await userIn(project);
  await projectUser.run(join(project, "node_modules/.bin/suiden"), "init", "example", "--example", "seki");
});

afterAll(() => run("chmod", ["-R", "u+w", top]));

// These share the cores with each other, and with other files.
describe.concurrent("the command", { timeout: 900_000 }, () => {
  test("builds the same site from a global tarball as the docs' workflow does from git, beside other versions", async () => {
    const { steps } = parse(blocksOf("guides/publishing.md").find(({ language }) => language === "yaml").text).jobs
      .build;
    const workflow = steps.flatMap((step) => (step.run?.includes("suiden") ? step.run : [])).join(" && ");
    const uploaded = steps.find(({ uses }) => uses?.startsWith("actions/upload-pages-artifact@")).with.path;
    await Promise.all([globalUser.run(suiden, "build", STUDY), projectUser.run("sh", "-c", workflow)]);

    const sites = [join(desk, STUDY, "site"), join(project, uploaded)];
    expect(read(sites[0], "index.html")).toContain("Test valley");
    // Pages carry the time at which they were built.
    const [ours, theirs] = sites.map((site) =>
      Object.entries(JSON.parse(read(site, "suiden-site.json")).hashes).filter(([path]) => !path.endsWith(".html")),
    );
    expect(ours.map(([path]) => path)).toContainEqual(expect.stringMatching(/^_node\/apache-arrow@17\./));
    expect(theirs).toEqual(ours);
    expect(readdirSync(join(desk, "キャッシュ 1"))).not.toEqual([]);
  });

  test("starts studies that can be edited, runs one, and calibrates one on threads", async () => {
    await globalUser.run(suiden, "init", "白紙 1");
    await globalUser.run("test", "-w", "白紙 1/study.yaml");
    await globalUser.run(suiden, "init", "棚田 1", "--example", "terraces");
    await globalUser.run("test", "-w", "棚田 1/study.yaml");
    await globalUser.run(suiden, "run", STUDY);
    expect(read(desk, STUDY, "results/scores.csv")).toMatch(/^g,all,nse,-?\d/m);
    await globalUser.run(suiden, "calibrate", STUDY, "--runs", "8", "--workers", "2");
    expect(read(desk, STUDY, "calibration/parameters.yaml")).toContain("precipitation_factor");
  });

  test("previews without a home, on loopback only, and shows an edit to the study", async () => {
    const homeless = { ...globalUser.options, env: { ...globalUser.options.env, HOME: undefined } };
    const child = spawn(suiden, ["preview", "下書き", "--port", "0"], homeless);
    const exit = once(child, "exit");
    try {
      const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
      const [url, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec((await lines.next()).value);
      expect(await (await fetch(url)).text()).toContain("Test valley");
      if (process.platform === "linux") {
        // Had preview taken the port on every address, this would fail.
        const neighbour = createServer().listen(Number(port), "127.0.0.2");
        await once(neighbour, "listening");
        neighbour.close();
      }
      write(desk, { "下書き/study.yaml": read(desk, "下書き/study.yaml").replace("Test valley", "試しの谷") });
      expect((await lines.next()).value).toBe("Rebuilt. Reload the page.");
      expect(await (await fetch(url)).text()).toContain("試しの谷");
    } finally {
      child.kill();
      await exit;
    }
  });
});

describe("the library", () => {
  test.each(examples)("prints what the docs say: $heading", async ({ script, output }) => {
    expect(await projectUser.run(process.execPath, script)).toBe(output);
  });

  test.each(["suiden", "suiden/model", "suiden/loaders"])(
    "has an example of every value that %s exports",
    async (name) => {
      const listing = `console.log(Object.keys(await import("${name}")).join(" "))`;
      const names = await projectUser.run(process.execPath, "--input-type=module", "--eval", listing);
      for (const exported of names.trim().split(" "))
        expect(examples.map(({ code }) => code).join()).toMatch(new RegExp(`import {.*\\b${exported}\\b.*} from`));
    },
  );

  test.each([
    ["nodenext", "nodenext"],
    ["bundler", "preserve"],
  ])("has types that hold under %s resolution, with its declarations checked", async (moduleResolution, module) => {
    const checks = { strict: true, checkJs: true, skipLibCheck: false, noEmit: true };
    const compilerOptions = { module, moduleResolution, target: "es2022", types: ["node"], ...checks };
    write(project, {
      "consumer.ts": read(ROOT, "test/install/consumer.ts"),
      [`${module}.json`]: JSON.stringify({ compilerOptions, include: ["consumer.ts", "example-*.mjs"] }),
    });
    const tsc = [join(ROOT, "node_modules/typescript/bin/tsc"), "--project", `${module}.json`];
    expect(await run(process.execPath, tsc, { cwd: project }).catch((error) => error.stdout || error)).toBe("");
  });
});

describe("the package", () => {
  test("holds every page, component, table and example, and nothing of a deleted source", () => {
    const list = (folder) => readdirSync(folder, { recursive: true }).sort();
    for (const folder of ["bin", "src", "data"])
      expect(list(join(installed, folder))).toEqual(list(join(clone, folder)));
    expect(list(join(installed, "lib")).filter((name) => name.includes("deleted"))).toEqual([]);
  });

  test("says so when it was installed without being compiled", async () => {
    const bare = write(scratch(), { "package.json": read(installed, "package.json") });
    cpSync(join(clone, "bin"), join(bare, "bin"), { recursive: true });
    await expect(run(process.execPath, [join(bare, "bin/suiden.js")])).rejects.toThrow("without being compiled");
  });

  test("says how to install it globally from git, where npm gives it no compiler", async () => {
    const options = { cwd: scratch(), env: { npm_config_global: "true" } };
    await expect(run(process.execPath, [join(clone, "scripts/prepare.js")], options)).rejects.toThrow("npm pack");
  });

  test("keeps no cache in the working folder of a user without a home", async () => {
    const options = { ...projectUser.options, env: { ...projectUser.options.env, HOME: "" } };
    expect(await run(suiden, ["run", "study"], options)).toContain("Results are in");
    expect(existsSync(join(project, ".cache"))).toBe(false);
  });

  test("was never written to, and left no drafts behind", () => {
    expect(changes.flatMap((list) => list())).toEqual([]);
    for (const { temporary } of [globalUser, projectUser])
      expect(readdirSync(temporary).filter((name) => name.startsWith("suiden-"))).toEqual([]);
  });
});
