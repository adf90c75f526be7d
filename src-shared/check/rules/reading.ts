import { traitsOf } from '../../toolsets';
import { family } from '../rule';

/** These are found in reading and decoding, so every command and panel may show them. */
export default family({
  title: 'Reading the stream',
  order: 0,
  rules: {
    'stream.truncated': { clause: 'V3C C.3.2', says: 'The file holds each V3C unit whole.' },
    'stream.unit-size': { clause: 'V3C C.3.2', says: 'A V3C unit is long enough for its header.' },
    'stream.nal-size': {
      clause: 'V3C D.3.2',
      says: 'An atlas NAL unit holds its header, and ends within its V3C unit.',
    },
    'stream.no-vps': { clause: 'V3C 8.4.2.5.2', says: 'The VPS that a unit refers to comes before it.' },
    'stream.no-atlas-data': { clause: 'V3C 8.4.2.5', says: 'Each atlas of the VPS has atlas data.' },
    'stream.absent-frame': {
      clause: 'V3C 9.2.1',
      severity: 'warning',
      says: 'The order counts of a V-PCC atlas leave out frames for which there are pictures. Those frames have no points.',
    },
    'reading.doubtful': {
      clause: 'V3C 9.2',
      severity: 'warning',
      says: 'A reading that changes the points rests on weak evidence. The finding names the flag that settles it.',
    },
    'syntax.range': {
      clause: 'V3C 8.4',
      says: 'Each element lies in the range that its semantics give. The finding names the clause of the element.',
    },
    'syntax.fixed-pattern': {
      clause: 'V3C 8.4',
      says: 'Reserved bits, alignment bits and stop bits have their fixed values.',
    },
    'syntax.reserved': {
      clause: 'V3C 8.4.1',
      says: 'No reserved value stands where the syntax after it depends on it.',
    },
    'syntax.truncated': { clause: 'V3C 8.3', says: 'A unit or payload is long enough for its syntax.' },
    'syntax.sei-trailing-bits': {
      clause: 'V3C 8.3.6.4',
      says: 'An SEI NAL unit ends with trailing bits.',
      departure: 'TMC2 up to release 15 ends it with the message.',
    },
    'syntax.reserved-ones': {
      clause: 'V3C 8.4.4.2',
      says: 'The reserved bits before the level are ones.',
      departure: 'TMC2 13 and 14 write zeros.',
    },
    'syntax.leftover': { clause: 'V3C 8.3', says: 'Nothing follows the syntax in a unit or payload.' },
    'syntax.exp-golomb': { clause: 'V3C 14.2', says: 'An Exp-Golomb code has a value that fits in 32 bits.' },
    'syntax.width': { clause: 'V3C 8.4', says: 'Earlier elements give an element a width that is possible.' },
    'atlas.parameter-set': { clause: 'V3C 8.4.5.3.2', says: 'An ASPS, AFPS or CASPS comes before what refers to it.' },
    'atlas.tile-id': { clause: 'V3C 8.4.6.11', says: 'A tile has an ID of its AFPS.' },
    'atlas.reference': {
      clause: 'V3C 9.2.5',
      says: 'The frame, tile and patch that a patch is predicted from are there, and the patch is a projected one.',
    },
    'atlas.patch-type': {
      clause: 'V3C 8.4.6.1.1',
      says: 'A tile has RAW or EOM patches only if its ASPS enables them.',
    },
    'miv.view-index': { clause: 'MIV 8.4.2.6.2', says: 'An update is for a view of the list.' },
    'sei.extension': { clause: 'V3C F.3.1', says: 'An SEI payload has no extension data.' },
    'sei.no-buffering-period': { clause: 'V3C F.3.14', says: 'A buffering period comes before frame timing.' },
    'video.nal-length': {
      clause: 'V3C A.3',
      says: 'A video NAL unit has a length of four bytes in front, and ends within its V3C unit.',
    },
    'video.no-parameter-set': {
      clause: 'V3C A.3',
      says: 'The parameter sets of a video come before what refers to them.',
    },
    'video.no-random-access': { clause: 'V3C 8.4.2.5.3', says: 'A video starts with a random access picture.' },
    'video.size': { clause: 'V3C A.3', says: 'The parameter sets of a video give a picture with samples in it.' },
    'video.more-faults': { clause: 'V3C A.3', severity: 'note', says: 'A video has more faults than are listed.' },
    limit: {
      clause: 'V3C A.6',
      severity: 'warning',
      says: 'A size or count is past what the studio takes on, so that part is not read.',
    },
  },
  check({ group, toolset, vps, ptl, subBitstreams }, report) {
    const knownIn = traitsOf(toolset).referenceProgram === 'TMC2' ? 'TMC2' : undefined;
    for (const { value, place } of subBitstreams.flatMap(({ nals }) => nals))
      if (value.sei_rbsp?.sei_rbsp_dialect)
        report.add('syntax.sei-trailing-bits', place, 'the SEI NAL unit has no trailing bits', { knownIn });
    report.expect('syntax.reserved-ones', ptl, 'ptl_reserved_0xffff_16bits', 0xffff, '', { knownIn });
    for (const { rule, message, clause, found } of group.cautions())
      if (rule === 'reading.doubtful') report.add(rule, vps.place, message, { clause, found });
  },
});
