/** In the order of `FAULTS` in ../index.ts. */
export const enum Fault {
  DataEnds,
  CoderState,
  Alignment,
  SubsetEnd,
  Overlap,
  LongCode,
  Coefficient,
  QpDelta,
  VectorDifference,
  CopySource,
  PaletteSize,
  PaletteRun,
}

/** Throws, and so does not return. */
@external('env', 'fail')
export declare function fail(fault: Fault): void;
