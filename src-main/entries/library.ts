// What `import ... from 'v3c-studio'` gives. Once a name is here, programs rely on it.
export { openStream, Stream, type StreamOptions } from '../engine/stream';
export { checkStream } from '../engine/check/check-stream';
export type { CheckReport } from '@shared/check/report';
export type { StreamInfo } from '../engine/info';
export type { AtlasFrame, Box, CommonAtlasFrame, Conventions, FrameMetadata, Patch, Tile } from '@shared/atlas/frame';
export type { Camera, View } from '@shared/atlas/view';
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
