import { type MapShapes, RELIEF_LEVELS } from "../presentation/study.js";

const painted = new WeakMap<object, string>();

/** An image to lay over colours: black where slopes face away from the light, white where they face it. */
export function reliefImage(relief: MapShapes["relief"]): string {
  const known = painted.get(relief);
  if (known) return known;
  const { width, height, light } = relief;
  const image = new ImageData(width, height);
  for (let pixel = 0; pixel < light.length; pixel++) {
    const gain = (2 * RELIEF_LEVELS.indexOf(light[pixel])) / (RELIEF_LEVELS.length - 1) - 1;
    image.data.set(gain > 0 ? [255, 255, 255, 255 * gain] : [0, 0, 0, -255 * gain], 4 * pixel);
  }
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  const url = canvas.toDataURL();
  painted.set(relief, url);
  return url;
}
