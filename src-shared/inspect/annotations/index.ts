import type { FrameMetadata } from '../../atlas/frame';
import type { SyntaxAddress } from '../../base/findings';
import type { Bitstream } from '../../stream/bitstream';
import type { Group } from '../../stream/group';
import { assistanceMessagesOf } from './assistance';
import { frameMarksOf, type FrameMark } from './marks';
import { sceneObjectsOf, type SceneObject } from './objects';
import { signalledSpaceOf, vuiOf, type SignalledSpace } from './space';
import { videoAnnotationsAt, type VideoAnnotations } from './videos';
import { viewportsOf, type SignalledViewport } from './viewports';

/** What the SEI messages and the VUI say of a frame, beyond what reconstruction uses. */
export interface FrameAnnotations {
  frame: number;
  objects: SceneObject[];
  viewports: SignalledViewport[];
  marks: FrameMark[];
  /** It has no address if its parameter set stands in an earlier group. */
  space?: SignalledSpace & { address?: SyntaxAddress };
  /** MIV: the geometry assistance messages for the frame. */
  assistance: SyntaxAddress[];
  videos: VideoAnnotations[];
}

function vuiAddress({ common, atlases }: Group, metadata: FrameMetadata): SyntaxAddress | undefined {
  const vui = vuiOf(metadata);
  for (const { nals } of [...(common ? [common] : []), ...atlases.values()]) {
    for (const { unit, nal, value } of nals) {
      if (value.atlas_sequence_parameter_set_rbsp?.vui_parameters === vui)
        return { unit, nal, path: ['atlas_sequence_parameter_set_rbsp', 'vui_parameters'] };
      if (value.common_atlas_sequence_parameter_set_rbsp?.casps_miv_extension?.vui_parameters === vui)
        return {
          unit,
          nal,
          path: ['common_atlas_sequence_parameter_set_rbsp', 'casps_miv_extension', 'vui_parameters'],
        };
    }
  }
  return undefined;
}

export function annotationsAt(bitstream: Bitstream, frame: number): FrameAnnotations {
  const group = bitstream.groupOfFrame(frame);
  const metadata = bitstream.frame(frame);
  const space = signalledSpaceOf(metadata);
  return {
    frame,
    objects: sceneObjectsOf(metadata),
    viewports: viewportsOf(metadata),
    marks: frameMarksOf(group).filter((mark) => mark.frame === frame),
    space: space && { ...space, address: vuiAddress(group, metadata) },
    assistance: assistanceMessagesOf(group, frame),
    videos: videoAnnotationsAt(bitstream, frame),
  };
}
