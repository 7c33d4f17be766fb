import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../package.js";
import { referencePages } from "./pages.js";

for (const [name, content] of Object.entries(referencePages())) writeFileSync(join(PACKAGE_ROOT, name), content);
