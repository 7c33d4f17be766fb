type Properties = Record<string, unknown>;

/** A line for each feature, joined as bytes, since a large basin would not fit in one string. */
export function collection<Item>(
  items: readonly Item[],
  type: string,
  describe: (item: Item, index: number) => [coordinates: unknown, properties: Properties],
): Uint8Array {
  const features = items.map((item, index) => {
    const [coordinates, properties] = describe(item, index);
    const feature = { type: "Feature", properties, geometry: { type, coordinates } };
    return Buffer.from(`${index === 0 ? "" : ","}\n${JSON.stringify(feature)}`);
  });
  return Buffer.concat([Buffer.from('{"type":"FeatureCollection","features":['), ...features, Buffer.from("\n]}\n")]);
}
