import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../model/core/errors.js";
import { writeExample } from "../example.js";
import { withTemporaryFolder } from "../files.js";
import { listSome } from "../findings.js";
import { PACKAGE_ROOT } from "../package.js";
import { say } from "./print.js";

export async function init(folder: string, options: { example?: string }): Promise<void> {
  await withTemporaryFolder("init", async (draft) => {
    if (options.example === undefined) writeBlank(draft);
    else await writeExample(options.example, draft);
    const names = readdirSync(draft, { recursive: true, encoding: "utf8" });
    const changed = names.filter((name) => differs(join(draft, name), join(folder, name)));
    if (changed.length > 0)
      throw new InputError(
        `${folder} already has its own ${listSome(changed, 3)}, and is left alone. Choose a new folder.`,
      );
    mkdirSync(folder, { recursive: true });
    for (const name of readdirSync(draft))
      cpSync(join(draft, name), join(folder, name), { recursive: true, force: false });
  });
  say(
    options.example === undefined
      ? `Started ${join(folder, "study.yaml")}. Add the files that it names, then run "suiden check".`
      : `Wrote the synthetic example to ${folder}. Give that folder to "suiden run" or "suiden preview".`,
  );
}

function writeBlank(folder: string): void {
  for (const name of ["weather", "flow"]) mkdirSync(join(folder, name));
  writeFileSync(join(folder, "study.yaml"), readFileSync(join(PACKAGE_ROOT, "data/examples/blank.yaml")));
}

function differs(ours: string, theirs: string): boolean {
  if (!existsSync(theirs)) return false;
  const [isFolder, theirsIsFolder] = [ours, theirs].map((path) => statSync(path).isDirectory());
  return isFolder || theirsIsFolder ? isFolder !== theirsIsFolder : !readFileSync(ours).equals(readFileSync(theirs));
}
