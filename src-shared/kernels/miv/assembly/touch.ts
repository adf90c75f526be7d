// WebAssembly has no prefetch. But loads in a tight loop wait for memory side by side, where the loops that do the work
// would wait for each row of a block in turn.

/** Keeps the compiler from dropping the loads. */
const sink = memory.data(4, 4);

/** Brings some addresses into the cache. */
// @ts-ignore: decorator
@inline
export function touch(a: usize, b: usize, c: usize): void {
  store<i32>(sink, load<i32>(sink) | load<u8>(a) | load<u8>(b) | load<u8>(c));
}
