/** An address, indexed like an array. */
@unmanaged
export class Items<T> {
  @inline
  @operator('[]')
  get(index: i32): T {
    return load<T>(this.address(index));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: T): void {
    store<T>(this.address(index), value);
  }

  @inline
  address(index: i32): usize {
    return changetype<usize>(this) + (index << alignof<T>());
  }

  @inline
  from(index: i32): Items<T> {
    return itemsAt<T>(this.address(index));
  }
}

export function itemsAt<T>(address: usize): Items<T> {
  return changetype<Items<T>>(address);
}

/** One of several structures that follow each other. */
export function recordAt<T>(first: usize, index: i32): T {
  return changetype<T>(first + index * offsetof<T>());
}

export function clamp(value: i32, last: i32): i32 {
  return max(0, min(value, last));
}

export const NONE = -1;
