// What `import ... from 'v3c-studio'` gives. Once a name is here, programs rely on it.
export { openStream, Stream, type StreamOptions } from '../engine/stream';
export { checkStream } from '../engine/check/check-stream';
export type { CheckReport } from '@shared/check/report';
export type { StreamInfo } from '../engine/info';
export type { AtlasFrame, CommonAtlasFrame, Conventions, FrameMetadata, Patch, Tile } from '@shared/atlas/frame';
export type { Box } from '@shared/space/box';
export type { View } from '@shared/atlas/view';
export type { Camera } from '@shared/space/camera';
export type { TraceNode } from '@shared/bits/trace';
export type { SampleHistory, SamplePosition } from '@shared/cloud/history';
export type { ReconstructionOptions, Stage } from '@shared/cloud/options';
export type { PointCloud, Reconstruction } from '@shared/cloud/point-cloud';
export { InputError, StreamError } from '@shared/base/errors';
export { describeFinding, type Finding } from '@shared/base/findings';
export { plyChunks } from '@shared/formats/ply-writer';
export type { DecodedFrame, DecodedVideo } from '@shared/nominal/decoded-frame';
export type { Picture } from '@shared/video/picture';
export { Bitstream } from '@shared/stream/bitstream';
export { memorySource, type ByteSource } from '@shared/base/byte-source';

// Looking inside
export { READINGS, type GivenReadings, type ReadingDecision, type Readings } from '@shared/atlas/readings';
export { annotations, htmlReport } from '../library/inspecting';
export type { FrameAnnotations } from '@shared/inspect/annotations';
export { querySyntax, type SyntaxMatch } from '@shared/inspect/syntax-search';
export { frameBlocks, frameCosts, videoSamples } from '../engine/blocks';
export type { FrameBlocks, FrameCosts, VideoSample } from '@shared/inspect/blocks/types';
export { BLOCK_MODES, blockAt, PARTITIONS, type PictureBlocks } from '@shared/video/hevc/blocks';
export { writeLogs } from '../engine/check/own-logs';
export type { LogComparison, LogDifference } from '@shared/check/logs/compare';

// Files
export { exportStream, writeCloud, writeViewport } from '../library/files';
export type { FrameRange } from '../engine/frame-range';
export { findCloudFiles, readCloudFile as readCloud } from '../engine/files/cloud-files';
export { readPly, type FileCloud } from '@shared/formats/ply-reader';
export { formatCamera, parseCamera, parseSequence, type Sequence } from '@shared/formats/camera-json';
export { parsePoseTrace, type Pose } from '@shared/formats/pose-trace';
export type { ExportKind, ExportOptions, ExportResult } from '@shared/protocol/export';
export type { Viewport } from '@shared/miv/render';

// Comparing
export {
  diffFiles as diff,
  measureFiles as metrics,
  type DiffFilesOptions as DiffOptions,
  type MeasureFilesOptions as MetricsOptions,
} from '../engine/compare/files';
export { rateDistortion, type RdInput, type RdOptions } from '../engine/compare/rate-distortion';
export { bdRate, type BdRate } from '@shared/compare/rd/bd-rate';
export { rdSvg } from '@shared/compare/rd/chart';
export type { RdReport } from '@shared/compare/rd/report';
export type { DiffReport, MetricsReport } from '@shared/compare/report';

// Making streams
export {
  build,
  dump,
  edit,
  encode,
  extract,
  join,
  mux,
  saveStream,
  split,
  type EncodeOptions,
} from '../library/authoring';
export type { Selection as ExtractOptions } from '@shared/author/cut/extract';
export type { Edit } from '@shared/author/edit/edits';
export type { EncodingResult } from '@shared/author/encoding-choices';
export { bytesOf } from '@shared/base/byte-source';
