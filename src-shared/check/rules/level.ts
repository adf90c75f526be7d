import { family } from '../rule';

export default family({
  title: 'Tier and level',
  order: 17,
  rules: {
    'level.limit': {
      clause: 'V3C A.6',
      says: 'The stream keeps within each limit of its tier and level. Past a limit per second at a frame rate that is only assumed, this is a warning.',
      departure: 'TMC2 signals level 1.0 unless it is told another, whatever the stream needs.',
    },
  },
});
