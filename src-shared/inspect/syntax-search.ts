/** The patches and views of one frame whose syntax holds a match. */
export interface FrameMatches {
  patches: { atlas: number; index: number }[];
  views: number[];
}
