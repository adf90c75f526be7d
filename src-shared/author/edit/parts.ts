import { joinSources, memorySource, sliceSource } from '../../base/byte-source';
import { isSameBytes } from '../../base/bytes';
import { InputError, invalid, StreamError } from '../../base/errors';
import type { Path, Finding } from '../../base/findings';
import type { SyntaxValues } from '../../bits/field';
import { codedValues, nodeAt, type TraceNode } from '../../bits/trace';
import { presets, write } from '../../bits/write';
import { holdsNals } from '../../document/context';
import { asNalDocument, asUnitDocument } from '../../document/schema';
import type { UnitDocument } from '../../document/types';
import { unwritten, within } from '../../document/writer';
import { isSei, isTile } from '../../syntax/atlas/nal-types';
import { UNIT_HEADER_BYTES, UnitType, v3c_unit_header } from '../../syntax/v3c/unit';
import { isVideoNalEditable, traceVideoNal, writeVideoNal } from '../../video/trace';
import type { VideoIndex } from '../../video/types';
import { Draft } from './draft';
import type { Changes, Subject } from './edits';
import { changeVideoNals, framedVideoNal, videoIndexOf, videoNalAt } from './video-units';

export interface PartPlace {
  unit: number;
  nal?: number | undefined;
}

/** A V3C unit or a NAL unit, as the values that can be edited. Paths lead from those values. */
export interface Part {
  values: SyntaxValues;
  /** Throws a `StreamError` if they cannot be written; one about another part of the stream has its `unit`. */
  replace(values: SyntaxValues): { changes: Changes; findings: Finding[]; trace: TraceNode[] };
}

/** Only the header: the payload stays as it is, and is not read. */
export function headerPart({ bitstream }: Subject, unit: number): Part {
  const { byteOffset, byteLength } = bitstream.units[unit]!;
  const name = 'v3c_unit_header';
  return {
    values: codedValues(bitstream.unitSyntax(unit).trace.filter((node) => node.name === name)),
    replace(values) {
      const given = values[name] as object;
      const { bytes, value, findings, trace } = within([name], () =>
        write(v3c_unit_header, given, { fill: presets, trace: true }),
      );
      const isSame = isSameBytes(bytes, bitstream.source.read(byteOffset, UNIT_HEADER_BYTES));
      const payload = sliceSource(bitstream.source, byteOffset + UNIT_HEADER_BYTES, byteLength - UNIT_HEADER_BYTES);
      return {
        changes: new Map(isSame ? [] : [[unit, joinSources([memorySource(bytes), payload])]]),
        findings: [
          ...findings.map((finding) => ({ ...finding, path: [name, ...finding.path!] })),
          ...unwritten(values, { [name]: value }),
        ],
        trace: [{ name, indices: [], bitOffset: 0, bitCount: 32, children: trace }],
      };
    },
  };
}

function videoNalPart({ bitstream }: Subject, index: VideoIndex, unit: number, nal: number): Part {
  const position = videoNalAt(index, unit, nal);
  if (!isVideoNalEditable(index, position))
    throw new InputError('Of video, only parameter sets and SEI NAL units can be edited.');
  const { trace } = traceVideoNal(bitstream.source, index, position);
  if (trace.at(-1)?.descriptor === 'not parsed')
    throw new InputError('This video NAL unit cannot be read to its end, so it cannot be edited.');
  return {
    values: codedValues(trace),
    replace(values) {
      const written = writeVideoNal(bitstream.source, index, position, values, { fill: presets, trace: true });
      const { byteOffset, byteLength } = index.nals[position]!;
      const isSame = isSameBytes(written.bytes, bitstream.source.read(byteOffset, byteLength));
      return {
        changes: isSame
          ? new Map()
          : changeVideoNals(bitstream, index, unit, (nals) => (nals[nal] = framedVideoNal(written.bytes))),
        findings: [...written.findings, ...unwritten(values, written.value)],
        trace: written.trace,
      };
    },
  };
}

/** The part at `base` in the draft's unit. */
function draftPart(draft: Draft, base: Path, values: object, put: (values: unknown) => void): Part {
  const relative = ({ unit = draft.unit, ...finding }: Finding): Finding => {
    const { path = [] } = finding;
    const isOwn = unit === draft.unit && base.every((step, i) => step === path[i]);
    if (isOwn) return { ...finding, path: path.slice(base.length) };
    return path[0] === 'nal_units'
      ? { ...finding, unit, nal: Number(path[1]), path: path.slice(2) }
      : { ...finding, unit };
  };
  return {
    values: structuredClone(values) as SyntaxValues,
    replace(next) {
      put(next);
      try {
        const { changes, written } = draft.write({ trace: true });
        return {
          changes,
          findings: written.findings.map(relative).filter(({ unit }) => unit === undefined),
          trace: base.length > 0 ? (nodeAt(written.trace, base)?.children ?? []) : written.trace,
        };
      } catch (error) {
        throw error instanceof StreamError ? new StreamError(relative(error.finding)) : error;
      }
    },
  };
}

export function partAt(subject: Subject, { unit, nal }: PartPlace): Part {
  const { bitstream } = subject;
  bitstream.groupOfUnit(unit);
  const { header } = bitstream.units[unit]!;
  if (nal === undefined) {
    if (!holdsNals(header) && header.vuh_unit_type !== UnitType.VPS) return headerPart(subject, unit);
    const draft = new Draft(subject, unit, { changesSets: true });
    const { ssvu_v3c_unit_size: _size, ...document } = draft.document;
    return draftPart(draft, [], document, (values) => {
      if ('ssvu_v3c_unit_size' in asUnitDocument(values))
        throw invalid('document.shape', 'the size follows from the content', { path: ['ssvu_v3c_unit_size'] });
      draft.units.set(unit, values as UnitDocument);
    });
  }
  const video = videoIndexOf(bitstream, unit);
  if (video) return videoNalPart(subject, video, unit, nal);
  const type = bitstream.unitSyntax(unit).nals[nal]?.type;
  if (type === undefined) throw new InputError(`Unit ${unit} has no NAL unit ${nal}.`);
  const draft = new Draft(subject, unit, { changesSets: !isTile(type) && !isSei(type) });
  const nals = draft.nalsOf();
  if (!nals[nal]) throw new InputError(`NAL unit ${nal} is cut short. Edit it in the payload of its V3C unit.`);
  return draftPart(draft, ['nal_units', nal], nals[nal], (values) => {
    nals[nal] = asNalDocument(values);
  });
}
