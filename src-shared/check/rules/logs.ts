import { family } from '../rule';

export default family({
  title: 'Conformance logs',
  order: 30,
  rules: {
    'log.differs': {
      clause: 'ISO/IEC 23090-20, 23090-23',
      says: 'The logs that come with a stream have the values that decoding it gives. The first frame and stage that differ are named.',
    },
    'log.unused': {
      clause: 'ISO/IEC 23090-20, 23090-23',
      severity: 'warning',
      says: 'A log, or a value in it, is not compared or not written: it is of another kind, needs video that cannot be decoded, or is known to be wrong.',
    },
  },
});
