import { isSuffixSei, NalType, nalTypeName } from '../../syntax/atlas/nal-types';
import { SEI_MESSAGES } from '../../syntax/sei/catalogue';
import { seiOf, type CheckedSei, type CheckedSubBitstream } from '../checked-group';
import { below, family, isSameContent, type Reporter } from '../rule';

const rules = {
  'sei.reserved-type': {
    clause: 'V3C F.3.7',
    severity: 'warning',
    says: 'An SEI message is of a type that the studio does not know, and is kept as bytes.',
  },
  'sei.nal-type': {
    clause: 'V3C F.1',
    says: 'An SEI message is in the kind of NAL unit that Table F-1 gives it: prefix or suffix, essential or not.',
    departure: 'TMC2 puts the hash in an essential suffix NAL unit.',
  },
  'sei.timing-order': {
    clause: 'V3C F.3.1',
    says: 'The buffering period and then the frame timing come before all other messages, and share a NAL unit with no others.',
  },
  'sei.sequence-wide': {
    clause: 'V3C F.3.8',
    says: 'A manifest, prefix indication or codec mapping is in the first access unit if it is in any, and does not change (see also F.3.9 and F.3.11).',
  },
  'sei.dialect': {
    clause: 'V3C H.20.2.19',
    says: 'An SEI message has the field widths of the standard (see also MIV F.2.1).',
    departure:
      'TMC2 gives the grid size of geometry smoothing 7 bits. TMIV gives the operation of a viewing space 2 bits, and codes its quaternions as floats.',
  },
} as const;

type Report = Reporter<keyof typeof rules>;

const [BUFFERING_PERIOD, FRAME_TIMING, HASH] = [0, 1, 19];
const SEQUENCE_WIDE: Record<number, string> = { 8: 'V3C F.3.8', 9: 'V3C F.3.9', 11: 'V3C F.3.11' };

/** The types that Table F-1 sorts into essential and not; the texts do not say for the others. */
const isInTable = (type: number): boolean => type <= HASH || (type >= 64 && type <= 67);

function checkMessage({ value, place, nal }: CheckedSei, report: Report): void {
  const type = value.payloadType;
  const definition = SEI_MESSAGES[type];
  if (!definition)
    return report.add(
      'sei.reserved-type',
      below(place, 'payloadType'),
      `SEI payload type ${type} is reserved, and is passed over`,
      { found: type, allowed: 'a type that is defined' },
    );
  const isSuffix = definition.place === 'either' ? isSuffixSei(nal.type) : definition.place === 'suffix';
  const isEssential = isInTable(type) ? Boolean(definition.isEssential) : nal.type >= NalType.PREFIX_ESEI;
  const wanted = NalType.PREFIX_NSEI + Number(isSuffix) + 2 * Number(isEssential);
  if (nal.type !== wanted) {
    const [found, allowed] = [nalTypeName(nal.type), nalTypeName(wanted)];
    const knownIn = type === HASH && nal.type === NalType.SUFFIX_ESEI ? 'TMC2' : undefined;
    report.add(
      'sei.nal-type',
      below(nal.place, 'nal_unit_header', 'nal_unit_type'),
      `${definition.name} is in ${found}, and belongs in ${allowed}`,
      { found, allowed, knownIn },
    );
  }
  const payload = value[definition.name] as { dialect?: string; gs_grid_size_minus2?: number[] } | undefined;
  const { software } = definition;
  if (software && payload?.dialect === software && (software === 'TMIV' || payload.gs_grid_size_minus2)) {
    const details = {
      found: `${software}'s widths`,
      allowed: "the standard's widths",
      knownIn: software,
      ...(software === 'TMIV' && { clause: 'MIV F.2.1' }),
    };
    report.add(
      'sei.dialect',
      below(place, definition.name),
      `${definition.name} is coded as ${software} codes it, not as the standard has it`,
      details,
    );
  }
}

function checkTimingOrder(messages: readonly CheckedSei[], report: Report): void {
  for (const [i, { value, place, nal }] of messages.entries()) {
    if (value.payloadType > FRAME_TIMING) continue;
    const follows = messages
      .slice(0, i)
      .some((earlier) => value.payloadType === BUFFERING_PERIOD || earlier.value.payloadType !== BUFFERING_PERIOD);
    const shares = messages[i + 1]?.nal === nal && messages[i + 1]!.value.payloadType > FRAME_TIMING;
    if (!follows && !shares) continue;
    const found = follows ? 'follows another SEI message' : 'shares its NAL unit with a message of another kind';
    report.add('sei.timing-order', below(place, 'payloadType'), `${SEI_MESSAGES[value.payloadType]!.name} ${found}`, {
      found,
      allowed: 'first, and apart from others',
    });
  }
}

function checkSequenceWide({ accessUnits }: CheckedSubBitstream, report: Report): void {
  const firsts = new Map<string, CheckedSei>();
  for (const [i, unit] of accessUnits.entries()) {
    const startsSequence = i === 0 || ('startsSequence' in unit && unit.startsSequence);
    // A codec mapping holds for the coded V3C sequence, the others for a coded atlas sequence.
    if (startsSequence)
      for (const key of firsts.keys()) if (!key.startsWith('component_codec_mapping')) firsts.delete(key);
    for (const sei of unit.sei) {
      const clause = SEQUENCE_WIDE[sei.value.payloadType];
      if (!clause) continue;
      const { name } = SEI_MESSAGES[sei.value.payloadType]!;
      const key = `${name} ${(sei.value.sei_prefix_indication as { prefix_sei_payload_type?: number } | undefined)?.prefix_sei_payload_type}`;
      const first = firsts.get(key);
      const isInTime = name === 'component_codec_mapping' ? i === 0 : startsSequence;
      if (!first) firsts.set(key, sei);
      if (first ? isSameContent(first.value, sei.value) : isInTime) continue;
      const found = first ? 'differs from the one before' : 'is not in the first access unit too';
      report.add('sei.sequence-wide', below(sei.place, 'payloadType'), `${name} ${found}`, {
        clause,
        found,
        allowed: 'one content, from the first access unit on',
      });
    }
  }
}

export default family({
  title: 'SEI messages: their places',
  order: 11,
  rules,
  check({ subBitstreams }, report) {
    for (const data of subBitstreams) {
      for (const sei of seiOf(data.nals)) checkMessage(sei, report);
      for (const { sei } of data.accessUnits) checkTimingOrder(sei, report);
      checkSequenceWide(data, report);
    }
  },
});
