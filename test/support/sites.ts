/** Builds and opens the sites of several studies, so that one which fails to build fails only its own tests. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect } from "vitest";
import { inflate } from "../../pipeline/site/compress.js";
import { browserPath, launch, open, serve } from "./browser.js";
import { scratch, suiden } from "./studies.js";

/** Calls `make` when a key is first asked for. A failure is kept too, so every test that needs it reports the cause. */
export function lazily(make) {
  const made = new Map();
  return (key) => {
    if (!made.has(key)) made.set(key, (async () => make(key))());
    return made.get(key);
  };
}

export async function succeed(...args) {
  const { code, stderr } = await suiden(args);
  expect(code, stderr).toBe(0);
}

/**
 * `makers` has, by name, a function that writes a study and returns its path. The studies are built as one site,
 * which is much quicker than a site for each. If that fails, each is built alone when a test asks for it.
 */
export function sitesOf(makers) {
  const names = Object.keys(makers);
  const study = lazily((name) => makers[name]());
  const baseOf = (name) => (name === names[0] ? "" : `study-${names.indexOf(name) + 1}/`);
  async function build(chosen) {
    const out = join(scratch(), "site");
    await succeed("build", ...(await Promise.all(chosen.map(study))), "--out", out);
    return out;
  }
  const whole = lazily(() => build(names));
  const section = lazily((name) =>
    whole().then(
      (site) => ({ site, base: baseOf(name) }),
      async () => ({ site: await build([name]), base: "" }),
    ),
  );

  const opened = [];
  function closedLater(resource) {
    opened.push(resource);
    return resource;
  }
  const browser = lazily(() => launch().then(closedLater));
  const server = lazily((site) => serve(site).then(closedLater));
  afterAll(() => Promise.all(opened.map((resource) => resource.close())));

  return {
    study,
    baseOf,
    /** The folder of the site of all the studies. One test must ask for it, or its failure could pass unseen. */
    whole,
    async pagesOf(name) {
      const { site, base } = await section(name);
      return readdirSync(join(site, base)).flatMap((file) => /(.+)\.html$/.exec(file)?.[1] ?? []);
    },
    /** Framework puts a hash into each file's name. */
    async resultFile(name, stem) {
      const { site, base } = await section(name);
      const folder = join(site, "_file", base, "results");
      const found = readdirSync(folder).find((file) => file.startsWith(`${stem}.`));
      return Buffer.from(inflate(readFileSync(join(folder, found))));
    },
    async browse(skip, name, page, options) {
      skip(!browserPath && !process.env.CI, "needs Chromium on the PATH or in SUIDEN_BROWSER");
      const { site, base } = await section(name);
      return open(await browser(), await server(site), `${base}${page}.html`, options);
    },
  };
}
