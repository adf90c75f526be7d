import type { VideoColour } from '@shared/video/types';

export const CODEC_GROUPS = { avc: 0, hevc: 1, hevc444: 2 };

/** 23090-5, H.15.4.1 and 23090-12, A.4.1 ask this of occupancy and geometry video. */
export const NOT_A_PICTURE: VideoColour = { isFullRange: true, transfer: 8 };

/** Samples here are data: what makes a picture look better only makes them less exact. */
export const FOR_PSNR = { hevc: { 'psy-rd': 0, 'psy-rdoq': 0 }, avc: { psy: 0 } };
