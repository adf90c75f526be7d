// TMIV's releases follow successive drafts of the standards, and no element says which. Each list has the latest first.

/** TMIV 19.1 added the flags for colourized geometry and for background atlases. */
export const COLOURIZED_DRAFTS = ['TMIV 19.1', 'TMIV 19.0'] as const;
export type ColourizedDraft = (typeof COLOURIZED_DRAFTS)[number];

/** TMIV 18 has the bit depth of chroma scaling in the view list. TMIV 13 has a shorter VUI than the text. */
export const CASPS_DRAFTS = ['TMIV 19', 'TMIV 18', 'TMIV 13'] as const;
export type CaspsDraft = (typeof CASPS_DRAFTS)[number];
