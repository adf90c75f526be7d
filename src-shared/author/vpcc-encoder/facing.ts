import { storeNormal } from '../../cloud/normals';
import { findCell, lowestBit, type Cells } from './cells';

const ROUNDS = 2;
const BLURS = 2;
/** How much the choice of the cells around counts against a cell's own normal. */
const AGREEMENT = 0.5;
/** So few cells with one axis are better taken into a neighbouring patch, ... */
const LEAST_CELLS = 60;
/** ... as long as the cosine between their normal and its axis is at least this. */
const LEAST_FACING = 0.4;

/** The cells that touch cell i, and itself, are `cells` from `starts[i]` to before `starts[i + 1]`. */
interface Contacts {
  starts: Int32Array;
  cells: Int32Array;
}

function contactsOf(all: Cells): Contacts {
  const { cellCount, corners } = all;
  const [starts, cells] = [new Int32Array(cellCount + 1), new Int32Array(27 * cellCount)];
  for (let cell = 0, end = 0; cell < cellCount; cell++) {
    for (let z = corners[3 * cell + 2]! - 1, endZ = z + 3; z < endZ; z++) {
      for (let y = corners[3 * cell + 1]! - 1, endY = y + 3; y < endY; y++) {
        for (let x = corners[3 * cell]! - 1, endX = x + 3; x < endX; x++) {
          const other = findCell(all, x, y, z);
          if (other >= 0) cells[end++] = other;
        }
      }
    }
    starts[cell + 1] = end;
  }
  return { starts, cells };
}

/** For each cell, the mean position of its voxels and then their number. */
function centroidsOf({ cellCount, corners, masks }: Cells): Float32Array {
  const centroids = new Float32Array(4 * cellCount);
  for (let cell = 0; cell < cellCount; cell++) {
    // The three sums and the count each fit a byte.
    let sums = 0;
    for (let half = 0; half < 2; half++) {
      for (let word = masks[2 * cell + half]!; word !== 0; word &= word - 1) {
        const place = 32 * half + lowestBit(word);
        sums += (place & 3) | (((place >> 2) & 3) << 8) | ((place >> 4) << 16) | (1 << 24);
      }
    }
    const count = (centroids[4 * cell + 3] = sums >> 24);
    for (let axis = 0; axis < 3; axis++)
      centroids[4 * cell + axis] = 4 * corners[3 * cell + axis]! + ((sums >> (8 * axis)) & 255) / count;
  }
  return centroids;
}

/** For each cell and axis: the cosine between the axis and the normal of the plane through the centroids around. */
function facingsOf(all: Cells, { starts, cells }: Contacts): Float32Array {
  const centroids = centroidsOf(all);
  const normals = new Float32Array(3 * all.cellCount);
  for (let cell = 0; cell < all.cellCount; cell++) {
    let n = 0, sx = 0, sy = 0, sz = 0, xx = 0, xy = 0, xz = 0, yy = 0, yz = 0, zz = 0; // prettier-ignore
    for (let at = starts[cell]!; at < starts[cell + 1]!; at++) {
      const other = 4 * cells[at]!;
      const x = centroids[other]! - centroids[4 * cell]!;
      const y = centroids[other + 1]! - centroids[4 * cell + 1]!;
      const z = centroids[other + 2]! - centroids[4 * cell + 2]!;
      const weight = centroids[other + 3]!;
      n += weight;
      sx += weight * x;
      sy += weight * y;
      sz += weight * z;
      xx += weight * x * x;
      xy += weight * x * y;
      xz += weight * x * z;
      yy += weight * y * y;
      yz += weight * y * z;
      zz += weight * z * z;
    }
    // prettier-ignore
    storeNormal(normals, cell, xx - (sx * sx) / n, xy - (sx * sy) / n, xz - (sx * sz) / n, yy - (sy * sy) / n, yz - (sy * sz) / n, zz - (sz * sz) / n);
  }
  return normals.map(Math.abs);
}

/** Of three values for each cell. */
function blurred(values: Float32Array, { starts, cells }: Contacts, times: number): Float32Array {
  if (times === 0) return values;
  const result = new Float32Array(values.length);
  for (let cell = 0; 3 * cell < values.length; cell++) {
    let x = 0, y = 0, z = 0; // prettier-ignore
    for (let at = starts[cell]!, end = starts[cell + 1]!; at < end; at++) {
      const other = 3 * cells[at]!;
      x += values[other]!;
      y += values[other + 1]!;
      z += values[other + 2]!;
    }
    const share = 1 / (starts[cell + 1]! - starts[cell]!);
    result[3 * cell] = share * x;
    result[3 * cell + 1] = share * y;
    result[3 * cell + 2] = share * z;
  }
  return blurred(result, { starts, cells }, times - 1);
}

/** Each round lets the choices spread and then chooses again, which straightens borders and dissolves islands. */
function bestAxes(facings: Float32Array, contacts: Contacts): Uint8Array {
  const axes = new Uint8Array(facings.length / 3);
  let votes: Float32Array = new Float32Array(facings.length);
  for (let round = 0; round <= ROUNDS; round++) {
    if (round > 0) votes = blurred(votes, contacts, BLURS);
    for (let cell = 0, at = 0; cell < axes.length; cell++, at += 3) {
      const x = facings[at]! + votes[at]!;
      const y = facings[at + 1]! + votes[at + 1]!;
      const z = facings[at + 2]! + votes[at + 2]!;
      axes[cell] = z >= x && z >= y ? 2 : x >= y ? 0 : 1;
      votes[at] = votes[at + 1] = votes[at + 2] = 0;
      votes[at + axes[cell]!] = AGREEMENT;
    }
  }
  return axes;
}

/** For each cell, a bit for each axis along which it may be projected. Mostly that is the one that it faces best. */
export function allowedAxes(all: Cells): Uint8Array {
  const contacts = contactsOf(all);
  const { starts, cells } = contacts;
  const facings = blurred(facingsOf(all, contacts), contacts, 1);
  const axes = bestAxes(facings, contacts);
  const allowed = new Uint8Array(all.cellCount);
  const part = new Int32Array(all.cellCount);
  for (let seed = allowed.indexOf(0); seed >= 0; seed = allowed.indexOf(0, seed)) {
    let count = 1;
    part[0] = seed;
    allowed[seed] = 1 << axes[seed]!;
    for (let head = 0; head < count; head++) {
      for (let at = starts[part[head]!]!; at < starts[part[head]! + 1]!; at++) {
        const other = cells[at]!;
        if (allowed[other] !== 0 || axes[other] !== axes[seed]) continue;
        allowed[other] = allowed[seed]!;
        part[count++] = other;
      }
    }
    if (count >= LEAST_CELLS) continue;
    for (const cell of part.subarray(0, count))
      for (let axis = 0; axis < 3; axis++) if (facings[3 * cell + axis]! >= LEAST_FACING) allowed[cell]! |= 1 << axis;
  }
  return allowed;
}
