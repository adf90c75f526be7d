const LEAF_POINTS = 16;

/** A k-d tree over points given as x, y, z. Results are indices of those points; distances are squared. */
export class NeighbourSearch {
  /** The points of the last search. The array may be replaced by the next one. */
  found = new Int32Array(32);
  /** Their squared distances. */
  distances = new Float64Array(32);
  readonly count: number;
  /** The points leaf by leaf. Searching in this order is fastest. */
  readonly order: Int32Array;
  private readonly points: Float32Array;
  /** For each node: its first point, its end, its first child (0 for a leaf) and the axis of the split. */
  private nodes = new Int32Array(4 * 64);
  /** For each node: the lowest x, y and z of its points, then the highest. */
  private boxes = new Float32Array(6 * 64);
  private readonly pending: Int32Array;
  private readonly pendingBounds: Float64Array;

  constructor(positions: ArrayLike<number>) {
    this.points = new Float32Array(positions);
    this.count = positions.length / 3;
    this.order = new Int32Array(this.count);
    for (let i = 0; i < this.count; i++) this.order[i] = i;
    const depth = this.build();
    this.pending = new Int32Array(depth + 2);
    this.pendingBounds = new Float64Array(depth + 2);
  }

  /** Finds the `k` nearest points, nearest first, and says how many there are. */
  nearest(x: number, y: number, z: number, k: number): number {
    while (this.found.length < k) this.grow();
    return this.search(x, y, z, k);
  }

  /** Finds every point at the least distance, and says how many there are. */
  allNearest(x: number, y: number, z: number): number {
    return this.search(x, y, z, 0);
  }

  /** With `k` = 0 it keeps the ties for the first place. */
  private search(x: number, y: number, z: number, k: number): number {
    const { points, nodes, boxes, order, pending, pendingBounds } = this;
    let { found, distances } = this;
    let count = 0;
    let limit = Infinity;
    pending[0] = 0;
    pendingBounds[0] = 0;
    for (let top = 1; top > 0;) {
      if (pendingBounds[--top]! > limit) continue;
      let node = pending[top]!;
      if (count > 0) {
        const at = 6 * node;
        const dx = x < boxes[at]! ? boxes[at]! - x : x > boxes[at + 3]! ? x - boxes[at + 3]! : 0;
        const dy = y < boxes[at + 1]! ? boxes[at + 1]! - y : y > boxes[at + 4]! ? y - boxes[at + 4]! : 0;
        const dz = z < boxes[at + 2]! ? boxes[at + 2]! - z : z > boxes[at + 5]! ? z - boxes[at + 5]! : 0;
        const bound = dx * dx + dy * dy + dz * dz;
        if (bound > limit || (k > 0 && bound === limit)) continue;
      }
      for (let low = nodes[4 * node + 2]!; low !== 0; low = nodes[4 * node + 2]!) {
        const axis = nodes[4 * node + 3]!;
        const value = axis === 0 ? x : axis === 1 ? y : z;
        const pastLow = value - boxes[6 * low + 3 + axis]!;
        const beforeHigh = boxes[6 * low + 6 + axis]! - value;
        const isLow = pastLow < beforeHigh;
        node = isLow ? low : low + 1;
        pending[top] = isLow ? low + 1 : low;
        pendingBounds[top++] = isLow ? beforeHigh * beforeHigh : pastLow * pastLow;
      }
      for (let i = nodes[4 * node]!, end = nodes[4 * node + 1]!; i < end; i++) {
        const dx = points[3 * i]! - x;
        const dy = points[3 * i + 1]! - y;
        const dz = points[3 * i + 2]! - z;
        const distance = dx * dx + dy * dy + dz * dz;
        if (distance > limit) continue;
        if (k === 0) {
          if (distance < limit) count = 0;
          else if (count === found.length) ({ found, distances } = this.grow());
          found[count] = order[i]!;
          distances[count++] = limit = distance;
        } else if (distance < limit) {
          let slot = count < k ? count++ : k - 1;
          for (; slot > 0 && distances[slot - 1]! > distance; slot--) {
            distances[slot] = distances[slot - 1]!;
            found[slot] = found[slot - 1]!;
          }
          distances[slot] = distance;
          found[slot] = order[i]!;
          if (count === k) limit = distances[k - 1]!;
        }
      }
    }
    return count;
  }

  private grow(): this {
    this.found = doubled(this.found, Int32Array);
    this.distances = doubled(this.distances, Float64Array);
    return this;
  }

  /** Gives the depth of the tree. */
  private build(): number {
    let nodeCount = 1;
    let deepest = 0;
    this.nodes[1] = this.count;
    for (const stack = [0, 0]; stack.length > 0;) {
      const depth = stack.pop()!;
      const node = stack.pop()!;
      deepest = Math.max(deepest, depth);
      if (4 * (nodeCount + 2) > this.nodes.length) {
        this.nodes = doubled(this.nodes, Int32Array);
        this.boxes = doubled(this.boxes, Float32Array);
      }
      const { nodes, boxes } = this;
      const start = nodes[4 * node]!;
      const end = nodes[4 * node + 1]!;
      const axis = this.measure(node, start, end);
      if (end - start <= LEAF_POINTS) continue;
      let middle = this.partition(start, end, axis, (boxes[6 * node + axis]! + boxes[6 * node + 3 + axis]!) / 2);
      // Points that all coincide are halved by number.
      if (middle === start || middle === end) middle = (start + end) >>> 1;
      nodes[4 * node + 2] = nodeCount;
      nodes[4 * node + 3] = axis;
      nodes[4 * nodeCount] = start;
      nodes[4 * nodeCount + 1] = nodes[4 * nodeCount + 4] = middle;
      nodes[4 * nodeCount + 5] = end;
      stack.push(nodeCount + 1, depth + 1, nodeCount, depth + 1);
      nodeCount += 2;
    }
    return deepest;
  }

  /** Stores the box of a node and gives its longest axis. */
  private measure(node: number, start: number, end: number): number {
    const { points, boxes } = this;
    let longest = 0;
    let length = 0;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = 3 * start + axis; i < 3 * end; i += 3) {
        const value = points[i]!;
        if (value < low) low = value;
        if (value > high) high = value;
      }
      boxes[6 * node + axis] = low;
      boxes[6 * node + 3 + axis] = high;
      if (high - low > length) {
        length = high - low;
        longest = axis;
      }
    }
    return longest;
  }

  private partition(start: number, end: number, axis: number, split: number): number {
    const { points, order } = this;
    for (let i = start, j = end - 1; ; i++, j--) {
      while (i <= j && points[3 * i + axis]! < split) i++;
      while (i <= j && !(points[3 * j + axis]! < split)) j--;
      if (i > j) return i;
      for (let c = 0; c < 3; c++) {
        const value = points[3 * i + c]!;
        points[3 * i + c] = points[3 * j + c]!;
        points[3 * j + c] = value;
      }
      const index = order[i]!;
      order[i] = order[j]!;
      order[j] = index;
    }
  }
}

function doubled<T extends Int32Array | Float32Array | Float64Array>(array: T, Type: new (length: number) => T): T {
  const larger = new Type(2 * array.length);
  larger.set(array);
  return larger;
}

/** The `k` nearest points of each point, nearest first, so with the point itself or a duplicate in front. */
export interface NeighbourGraph {
  k: number;
  /** `k` for each point. */
  indices: Int32Array;
}

/** `k` is lowered to the number of points if there are fewer. */
export function neighbourGraph(positions: ArrayLike<number>, wanted: number): NeighbourGraph {
  const search = new NeighbourSearch(positions);
  const k = Math.min(wanted, search.count);
  const indices = new Int32Array(k * search.count);
  for (const i of search.order) {
    search.nearest(positions[3 * i]!, positions[3 * i + 1]!, positions[3 * i + 2]!, k);
    for (let j = 0; j < k; j++) indices[k * i + j] = search.found[j]!;
  }
  return { k, indices };
}
