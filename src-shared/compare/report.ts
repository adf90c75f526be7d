import type { Finding, SyntaxAddress } from '../base/findings';
import type { CloudFigures, PatchErrors, SideName } from './metrics/cloud-metrics';
import type { Figure } from './metrics/psnr';

/** In the order of decoding: a difference at one stage explains those at the next. */
export const STAGES = ['syntax', 'atlas', 'video', 'points'] as const;

export type DiffStage = (typeof STAGES)[number];

export interface Difference {
  frame: number;
  stage: DiffStage;
  /** What differs. */
  subject: string;
  a: string | number;
  b: string | number;
  /** How much else differs there. */
  detail?: string;
  syntax?: Partial<Record<SideName, SyntaxAddress>>;
  patch?: { atlas: number; index: number };
  /** `x` and `y` count in the plane, `inPicture` in plane 0. */
  sample?: { video: string; map: number; plane: number; x: number; y: number; inPicture: { x: number; y: number } };
}

export type Mismatch = Omit<Difference, 'frame' | 'stage'>;

export const ABSENT = 'absent';

export interface SettingDifference {
  /** The first at which it was met. */
  frame: number;
  /** Such as `VPS` or `atlas 0 ASPS`. */
  place: string;
  name: string;
  a: string | number;
  b: string | number;
}

interface Report {
  a: string;
  b: string;
  notes: string[];
  findings: Finding[];
}

export interface DiffReport extends Report {
  /** Every bit, sample and point that the two have was found the same. */
  identical: boolean;
  framesCompared: number;
  settings: SettingDifference[];
  /** `incomplete`: no difference was found, but something could not be decoded. */
  stages: Record<DiffStage, 'same' | 'different' | 'incomplete' | 'not compared'>;
  /** By frame and stage, so the first is where the two part. */
  differences: Difference[];
}

export interface CloudFrameMetrics {
  frame: number;
  points: Record<SideName, number>;
  duplicates: Record<SideName, number>;
  aToB: CloudFigures;
  bToA: CloudFigures;
  symmetric: CloudFigures;
  patches?: (Omit<PatchErrors, 'errors'> & { figures: CloudFigures })[];
}

export interface CloudMetrics {
  peak: number;
  peakSource: string;
  frames: CloudFrameMetrics[];
  mean: CloudFigures;
}

export interface PlaneFigures extends Figure {
  /** WS-PSNR, for views. */
  weighted?: Figure;
}

/** One video or one view, over the frames. Planes are in coded order. */
export interface PictureMetrics {
  name: string;
  peak: number;
  frames: { frame: number; planes: PlaneFigures[] }[];
  mean: PlaneFigures[];
}

export const METRIC_PARTS = ['clouds', 'videos', 'views'] as const;

export type MetricPart = (typeof METRIC_PARTS)[number];

export interface MetricsReport extends Report {
  /** How each kind of figure in the report is defined. */
  formulas: string[];
  clouds?: CloudMetrics;
  videos: PictureMetrics[];
  views: PictureMetrics[];
}
