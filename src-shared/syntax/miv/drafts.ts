/** TMIV's releases follow successive drafts of the second edition of 23090-12, and no element says which. Latest first. */
export const COLOURIZED_DRAFTS = ['TMIV 19.1', 'TMIV 19.0'] as const;
export const CHROMA_DRAFTS = ['TMIV 19', 'TMIV 18'] as const;

/** TMIV 19.1 added the flags for colourized geometry and for background atlases. */
export type ColourizedDraft = (typeof COLOURIZED_DRAFTS)[number];
/** TMIV 19 moved the bit depth of chroma scaling from the view list to the CASPS. */
export type ChromaDraft = (typeof CHROMA_DRAFTS)[number];
