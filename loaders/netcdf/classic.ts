/** NetCDF 3. netcdfjs parses the header. It reads only whole variables, so the slices are cut here. */
import { endianness } from "node:os";
import { NetCDFReader } from "netcdfjs";
import { InputError } from "../../model/core/errors.js";
import {
  fromUtf8,
  NUMBER_ARRAYS,
  type Numbers,
  type NumberType,
  product,
  stridesOf,
  type Variable,
} from "./dataset.js";

export interface RandomAccess {
  size: number;
  copy(target: Uint8Array, position: number): void;
}

type Header = NetCDFReader["header"];

const MAX_HEADER_BYTES = 2 ** 22;
const CDF_5 = 5;

export function classicVariables(name: string, file: RandomAccess): Variable[] {
  const { dimensions = [], variables = [], recordDimension } = readHeader(name, file);
  const lengths = dimensions.map(({ size }) => size || recordDimension.length);
  const stored = variables.map((variable) => {
    const shape = variable.dimensions.map((id) => lengths[id]);
    const width = NUMBER_ARRAYS[variable.type as NumberType]?.BYTES_PER_ELEMENT ?? 1;
    return { ...variable, shape, width, bytes: width * product(shape.slice(variable.record ? 1 : 0)) };
  });
  const records = stored.filter(({ record }) => record);
  // Each variable's part of a record is padded to four bytes, unless it is the only one.
  const recordBytes =
    records.length === 1 ? records[0].bytes : records.reduce((sum, { bytes }) => sum + 4 * Math.ceil(bytes / 4), 0);

  return stored.flatMap(({ shape, width, bytes, offset, record, ...variable }): Variable[] => {
    if (!(offset + bytes + (record ? (shape[0] - 1) * recordBytes : 0) <= file.size) && product(shape) !== 0)
      throw new InputError(`${name} is cut off: it ends before ${variable.name} does. Fetch or copy it again.`);
    if (!(variable.type in NUMBER_ARRAYS)) return [];
    const type = variable.type as NumberType;
    const strides = stridesOf(shape).map((stride, axis) => (record && axis === 0 ? recordBytes : stride * width));
    return [
      {
        name: fromUtf8(variable.name),
        type,
        shape,
        dimensions: variable.dimensions.map((id) => fromUtf8(dimensions[id].name)),
        attributes: attributesOf(variable.attributes),
        read: (start, count) => readBox(file, { type, offset, strides }, start, count),
      },
    ];
  });
}

function readHeader(name: string, file: RandomAccess): Header {
  const head = new Uint8Array(Math.min(file.size, MAX_HEADER_BYTES));
  file.copy(head, 0);
  const convert = "Convert it with: nccopy -k nc4 IN.nc OUT.nc";
  if (head[3] === CDF_5)
    throw new InputError(`${name} is in NetCDF's CDF-5 format, which suiden does not read. ${convert}`);
  try {
    return new NetCDFReader(head).header;
  } catch (error) {
    if (String(error).includes("4GB")) throw new InputError(`${name} has variables that start beyond 4 GB. ${convert}`);
    throw new InputError(`${name} is a NetCDF file whose header is cut off or damaged. Fetch or copy it again.`);
  }
}

function attributesOf(attributes: Header["globalAttributes"]): Variable["attributes"] {
  return Object.fromEntries(
    attributes.map(({ name, type, value }) => [
      name,
      typeof value === "string" ? fromUtf8(value) : new NUMBER_ARRAYS[type as NumberType]([value].flat()),
    ]),
  );
}

/** `strides` are in bytes. */
function readBox(
  file: RandomAccess,
  { type, offset, strides }: { type: NumberType; offset: number; strides: readonly number[] },
  start: readonly number[],
  count: readonly number[],
): Numbers {
  const values = new NUMBER_ARRAYS[type](product(count));
  const bytes = Buffer.from(values.buffer);
  // The last dimensions are copied in one run, as far as they are contiguous.
  let [outer, runBytes] = [count.length, values.BYTES_PER_ELEMENT];
  while (outer > 0 && strides[outer - 1] === runBytes) runBytes *= count[--outer];
  const first = start.reduce((position, index, axis) => position + index * strides[axis], offset);
  const runStrides = stridesOf(count.slice(0, outer));
  for (let run = 0; run * runBytes < bytes.length; run++) {
    let position = first;
    for (let axis = 0; axis < outer; axis++)
      position += (Math.floor(run / runStrides[axis]) % count[axis]) * strides[axis];
    file.copy(bytes.subarray(run * runBytes, (run + 1) * runBytes), position);
  }
  if (endianness() === "LE") reverseBytes(values);
  return values;
}

function reverseBytes({ buffer, byteOffset, byteLength, BYTES_PER_ELEMENT: width }: Numbers): void {
  const bytes = Buffer.from(buffer, byteOffset, byteLength);
  if (width === 2) bytes.swap16();
  else if (width === 4) bytes.swap32();
  else if (width === 8) bytes.swap64();
}
