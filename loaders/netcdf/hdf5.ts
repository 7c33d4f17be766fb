/** NetCDF 4, which is HDF5 with its dimensions as dimension scales. */
import type * as H5 from "h5wasm/node";
import { InputError } from "../../model/core/errors.js";
import { type Dataset, fromUtf8, type Numbers, type NumberType, type Variable } from "./dataset.js";

const [INTEGER, FLOAT] = [0, 1];
const INTEGERS: Record<number, NumberType> = { 1: "byte", 2: "short", 4: "int" };
/** How the name of a scale begins if it has no values. */
export const BARE_DIMENSION = "This is a netCDF dimension but not a netCDF variable.";

export async function loadHdf5(): Promise<typeof H5> {
  const h5 = await import("h5wasm/node");
  // Otherwise a failed read prints its error and returns whatever was in memory.
  (await h5.ready).activate_throwing_error_handler();
  return h5;
}

export async function openHdf5(name: string, path: string): Promise<Dataset> {
  const h5 = await loadHdf5();
  const guarded = <Result>(work: () => Result): Result => {
    try {
      return work();
    } catch (error) {
      throw new InputError(
        /filter.*not registered/.test(String(error))
          ? `${name} is compressed in a way that suiden does not read. Convert it with: nccopy -F none -d 1 IN.nc OUT.nc`
          : `${name} is a NetCDF file that is cut off or damaged. Fetch or copy it again.`,
      );
    }
  };
  const file = guarded(() => new h5.File(path, "r"));
  try {
    const variables = guarded(() =>
      file.keys().flatMap((key) => {
        const entry = file.get(key);
        return (entry instanceof h5.Dataset && variableOf(key, entry)) || [];
      }),
    );
    return {
      variables: variables.map((own) => ({ ...own, read: (start, count) => guarded(() => own.read(start, count)) })),
      close: () => void file.close(),
    };
  } catch (error) {
    file.close();
    throw error;
  }
}

function variableOf(name: string, dataset: H5.Dataset): Variable | undefined {
  const { shape, metadata } = dataset;
  const type = typeOf(metadata);
  if (!type || !shape || dataset.get_scale_name()?.startsWith(BARE_DIMENSION)) return undefined;
  const attributes = Object.entries(dataset.attrs)
    .filter(([key]) => !key.endsWith("_LIST"))
    .map(([key, attribute]) => [key, attributeOf(attribute)]);
  return {
    name,
    type,
    shape,
    dimensions: shape.map((_, axis) => dataset.get_attached_scales(axis)[0]?.replace(/.*\//, "") ?? name),
    attributes: Object.fromEntries(attributes),
    read: (start, count) =>
      numbersOf(shape.length === 0 ? dataset.value : dataset.slice(start.map((at, axis) => [at, at + count[axis]]))),
  };
}

/** Integers of 64 bits are read as doubles. */
function typeOf({ type, size, signed }: H5.Metadata): NumberType | undefined {
  if (type === FLOAT) return size === 4 ? "float" : "double";
  if (type !== INTEGER) return undefined;
  return size === 8 ? "double" : signed ? INTEGERS[size] : (`u${INTEGERS[size]}` as NumberType);
}

function attributeOf(attribute: H5.Attribute): string | Numbers | undefined {
  if (!attribute.shape) return undefined;
  const { value } = attribute;
  if (typeOf(attribute.metadata)) return numbersOf(value);
  const [text] = [value].flat();
  return typeof text === "string" ? fromUtf8(text) : undefined;
}

function numbersOf(value: H5.OutputData | null): Numbers {
  if (!ArrayBuffer.isView(value)) return Float64Array.of(Number(value));
  if (value instanceof BigInt64Array || value instanceof BigUint64Array)
    return Float64Array.from(value as ArrayLike<bigint>, Number);
  return value as Numbers;
}
