/** The stages of V-PCC reconstruction that can be switched, in the order in which they run. */
export const VPCC_STAGES = [
  'patchBorderFiltering',
  'duplicateRemoval',
  'pixelDeinterleaving',
  'plr',
  'eom',
  'raw',
  'geometrySmoothing',
  'attributeTransfer',
  'attributeSmoothing',
  'attributeTransformation',
  'adaptation',
] as const;

/** The stages between MIV's decoded video and its samples that can be switched. */
export const MIV_STAGES = [
  'attributeOffset',
  'geometryUpscaling',
  'chromaScaling',
  'patchMargins',
  'inpaintedViews',
] as const;

export type Stage = (typeof VPCC_STAGES)[number] | (typeof MIV_STAGES)[number];

export interface ReconstructionOptions {
  /** V-PCC: the reconstruction profile, by default the one that the stream signals. */
  rec?: 0 | 1 | 2;
  /** Overrides single stages. One that is on still needs its flag or SEI message in the stream. */
  stages?: Partial<Record<Stage, boolean>>;
  /** V-PCC: gives the points that smoothing moves TMC2's very colours, which takes longer. Otherwise equally near neighbours share their weight. */
  exactColours?: boolean | undefined;
  /** MIV: keeps only the patches of these entities. */
  entities?: number[];
  /** MIV: thins the cloud to about so many points as it is made, which is quicker than doing so afterwards. */
  mostPoints?: number | undefined;
  /** Also gives `PointCloud.origins`. */
  origins?: boolean;
  /** Spares copying: the cloud's arrays may then be overwritten by the thread's next reconstruction, and must not be moved. */
  borrow?: boolean;
}
