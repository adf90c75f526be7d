/**
 * Gives each sample whose weight is 0 a value that continues its surroundings smoothly, which video codes cheaply:
 * the picture is halved until it has no holes, and each hole then takes the value of the level above it.
 */
export function fillHoles(values: Float32Array, isKnown: Uint8Array, width: number, height: number): void {
  if ((width === 1 && height === 1) || !isKnown.includes(0)) return;
  const [halfWidth, halfHeight] = [Math.ceil(width / 2), Math.ceil(height / 2)];
  const coarse = new Float32Array(halfWidth * halfHeight);
  const counts = new Uint8Array(coarse.length);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0, row = (y >> 1) * halfWidth; x < width; x++, at++) {
      if (isKnown[at] === 0) continue;
      coarse[row + (x >> 1)]! += values[at]!;
      counts[row + (x >> 1)]!++;
    }
  }
  for (let at = 0; at < coarse.length; at++) if (counts[at]! > 1) coarse[at]! /= counts[at]!;
  fillHoles(coarse, counts, halfWidth, halfHeight);

  const beside = (position: number, count: number): number =>
    Math.max(0, Math.min(count - 1, (position >> 1) + (position & 1 ? 1 : -1)));
  for (let y = 0, at = 0; y < height; y++) {
    const [row, otherRow] = [(y >> 1) * halfWidth, beside(y, halfHeight) * halfWidth];
    for (let x = 0; x < width; x++, at++) {
      if (isKnown[at] !== 0) continue;
      const column = x >> 1;
      const otherColumn = beside(x, halfWidth);
      values[at] =
        (9 * coarse[row + column]! +
          3 * (coarse[row + otherColumn]! + coarse[otherRow + column]!) +
          coarse[otherRow + otherColumn]!) /
        16;
    }
  }
}
