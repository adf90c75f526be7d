/** Numbers the distinct positions from 0, in the order in which they first occur. */
export function numberPlaces(positions: Float32Array | Float64Array): { placeOf: Int32Array; firstAt: Int32Array } {
  const count = positions.length / 3;
  const shift = Math.clz32(count + (count >> 1) + 1);
  const slots = new Int32Array(2 ** (32 - shift)).fill(-1);
  const placeOf = new Int32Array(count);
  const firstAt = new Int32Array(count);
  const point = positions instanceof Float32Array ? new Float32Array(3) : new Float64Array(3);
  const bits = new Int32Array(point.buffer);
  let places = 0;
  for (let i = 0; i < count; i++) {
    let hash = 0;
    // Adding 0 turns -0 into 0.
    for (let c = 0; c < 3; c++) point[c] = positions[3 * i + c]! + 0;
    for (let c = 0; c < bits.length; c++) {
      hash = Math.imul(hash ^ bits[c]!, 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (let slot = Math.imul(hash, 0x85ebca6b) >>> shift; ; slot = (slot + 1) & (slots.length - 1)) {
      const j = slots[slot]!;
      if (j < 0) {
        slots[slot] = firstAt[places] = i;
        placeOf[i] = places++;
        break;
      }
      if (positions[3 * j] === point[0] && positions[3 * j + 1] === point[1] && positions[3 * j + 2] === point[2]) {
        placeOf[i] = placeOf[j]!;
        break;
      }
    }
  }
  return { placeOf, firstAt: firstAt.subarray(0, places) };
}
