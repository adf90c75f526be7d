import { family } from '../rule';

export default family({
  title: 'Hashes and decoded pictures',
  order: 18,
  rules: {
    'hash.atlas': {
      clause: 'V3C F.3.16',
      says: "Each hash of a decoded atlas information hash message matches the decoded frame, in the standard's form or in TMC2's.",
    },
    'hash.form': {
      clause: 'V3C F.3.16.2',
      says: 'The atlas hashes are taken of the bytes, and in the way, that the standard gives.',
      departure: 'TMC2 hashes other bytes, and has its own CRC and checksum.',
    },
    'hash.picture': { clause: 'H.274 8.8', says: 'Each decoded picture hash matches the samples that were decoded.' },
    'video.damaged': {
      clause: 'V3C 9.3',
      says: 'No picture is cut short, lacks a slice or a reference, has faulty slice data, or depends on one that does.',
    },
    'video.decoder': { clause: 'V3C 9.3', says: 'The video decoder gives each picture.' },
    'video.missing-picture': { clause: 'V3C 9.3', says: 'A file of decoded video holds each picture.' },
    'video.decoded-size': {
      clause: 'V3C 9.3',
      says: 'A file of decoded video has the size of the coded video that it stands for.',
    },
    'video.no-decoder': {
      clause: 'V3C A.3',
      severity: 'warning',
      says: 'No decoder for the codec is installed, so the pictures are not checked.',
    },
  },
});
