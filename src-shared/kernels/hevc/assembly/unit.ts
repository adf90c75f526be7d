/** As `BLOCK_MODES` in video/hevc/blocks.ts. */
export const enum Mode {
  Intra,
  Inter,
  Skip,
  Pcm,
  Palette,
  Copy,
}

/** PartMode */
export const enum Part {
  Whole,
  Rows,
  Columns,
  Quarters,
  Upper,
  Lower,
  Left,
  Right,
}

@unmanaged
class CodingUnit {
  x: i32;
  y: i32;
  log2: i32;
  depth: i32;
  mode: Mode;
  part: Part;
  isIntra: bool;
  isLossless: bool;
  /** A byte for each quarter. */
  lumaModes: u32;
  chromaModes: u32;
  /** A bit for each quarter whose chroma takes the luma mode. */
  sharedModes: i32;
}

/** The one that is being decoded. */
export const cu = changetype<CodingUnit>(memory.data(offsetof<CodingUnit>(), 16));
