import { annotationsAt } from '@shared/inspect/annotations';
import { assistanceOf } from '@shared/inspect/annotations/assistance';
import { annotationsService } from '@shared/protocol/annotations';
import { implement } from '../host/implement';

export default implement(annotationsService, {
  frame: ({ frame }, { session }) => annotationsAt(session.stream.bitstream, frame),
  assistance: ({ frame }, { session }) => assistanceOf(session.stream.bitstream.groupOfFrame(frame), frame),
});
