import { z } from 'zod';
import type { FrameMetadata } from '../atlas/frame';
import type { Finding } from '../base/findings';
import { index } from '../base/schemas';
import type { SideName } from '../compare/metrics/cloud-metrics';
import type { ErrorMap } from '../compare/metrics/error-maps';
import type { PlaneComparison } from '../compare/metrics/picture-metrics';
import type { CloudMetrics, DiffReport, MetricsReport } from '../compare/report';
import type { AlignedRow } from '../compare/tree-rows';
import type { DisplayCloud } from '../inspect/display/cloud';
import type { Picture } from '../video/picture';
import type { VideoColour } from '../video/types';
import type { Parcel } from './display';
import { filePath, reconstructionOptions } from './schemas';
import { defineService, method } from './service';

/** B: a file, a folder, another tab with its edits, or the shown stream before its edits. A is always the shown stream. */
const other = z.union([z.object({ path: filePath }), z.object({ tab: index, revision: index }), z.literal('original')]);
export type Other = z.infer<typeof other>;

export interface OtherDescription {
  name: string;
  hasSyntax: boolean;
  hasVideos: boolean;
  hasViews: boolean;
  hasClouds: boolean;
}

const setting = z.object({
  other,
  /** Raised to read B again. */
  version: index,
  /** The frame that a single PLY file stands for. */
  firstFrame: index,
  /** The video that a single YUV file holds, if its name does not say. */
  video: z.string().max(100).optional(),
  reconstruction: reconstructionOptions,
  transform: z.tuple([z.number(), z.number(), z.number(), z.number()]).optional(),
});
export type CompareSetting = z.infer<typeof setting>;

const measuring = setting.extend({ estimateNormals: z.boolean(), peak: z.number().positive().optional() });
const ofFrame = { frame: index, ticket: index };

export const POINT_MEASURES = ['d1', 'd2', 'y'] as const;
export type PointMeasure = (typeof POINT_MEASURES)[number];

interface Remarks {
  notes: string[];
  /** Those of A, for the Findings panel. */
  findings: Finding[];
}

export interface ComparedPictures extends Remarks {
  /** The videos, map by map, or the views. */
  names: string[];
  name?: string | undefined;
  pictures?: Record<SideName, Picture> | undefined;
  colour: VideoColour;
  /** Absent if the formats differ. */
  planes?: PlaneComparison[] | undefined;
}

export interface ComparedClouds extends Remarks {
  /** The `values` of each are its points' errors, not squared. */
  clouds?: Record<SideName, DisplayCloud>;
  metadata: { a: FrameMetadata; b?: FrameMetadata | undefined };
  metrics?: CloudMetrics;
  largestError: number;
  maps: ErrorMap[];
  /** Where the units differ: what would lay B on A. */
  suggestedTransform?: CompareSetting['transform'];
}

export const compareService = defineService('compare', {
  /** Gives `videos` to choose from if it is not clear which a YUV file holds. */
  describe: method(setting).returns<{ other?: OtherDescription; videos?: string[] }>(),
  diff: method(setting.extend({ all: z.boolean() })).returns<DiffReport>(),
  tree: method(
    setting.extend({ frame: index, open: z.array(z.string()).optional(), onlyDifferences: z.boolean() }),
  ).returns<AlignedRow[]>(),
  pictures: method(setting.extend({ ...ofFrame, name: z.string().optional() })).returns<Parcel<ComparedPictures>>(),
  clouds: method(measuring.extend({ ...ofFrame, measure: z.enum(POINT_MEASURES), mostPoints: index.min(1) })).returns<
    Parcel<ComparedClouds>
  >(),
  /** `normals` is a PLY file, or a folder of them. */
  metrics: method(measuring.extend({ normals: filePath.optional() })).returns<MetricsReport>(),
});
