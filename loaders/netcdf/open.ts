import { closeSync, fstatSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "../../model/core/errors.js";
import { classicVariables, type RandomAccess } from "./classic.js";
import { encodingOf, type NetcdfSource, SIGNATURE_BYTES, type Variable } from "./dataset.js";
import { openHdf5 } from "./hdf5.js";

/** The variables can be read only while `use` runs. */
export async function withVariables<Result>(
  source: NetcdfSource,
  use: (variables: Variable[]) => Result,
): Promise<Result> {
  const { name } = source;
  if ("path" in source) return fromPath(name, source.path, use);
  const { bytes } = source;
  if (encodingOf(bytes) === "classic") {
    const copy = (target: Uint8Array, at: number): void => target.set(bytes.subarray(at, at + target.length));
    return use(classicVariables(name, { size: bytes.length, copy }));
  }
  // The HDF5 library opens only paths.
  const folder = mkdtempSync(join(tmpdir(), "suiden-netcdf-"));
  try {
    writeFileSync(join(folder, "input.nc"), bytes);
    return await fromPath(name, join(folder, "input.nc"), use);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function fromPath<Result>(name: string, path: string, use: (variables: Variable[]) => Result): Promise<Result> {
  const descriptor = openSync(path, "r");
  try {
    const file: RandomAccess = {
      size: fstatSync(descriptor).size,
      copy(target, position) {
        if (readSync(descriptor, target, 0, target.length, position) < target.length)
          throw new InputError(`${name} is cut off. Fetch or copy it again.`);
      },
    };
    const signature = new Uint8Array(SIGNATURE_BYTES);
    file.copy(signature, 0);
    if (encodingOf(signature) === "classic") return use(classicVariables(name, file));
  } finally {
    closeSync(descriptor);
  }
  const dataset = await openHdf5(name, path);
  try {
    return use(dataset.variables);
  } finally {
    dataset.close();
  }
}
