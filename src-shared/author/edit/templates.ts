import type { AtlasDecoder } from '../../atlas/decoder';
import { InputError } from '../../base/errors';
import { capitalised } from '../../base/words';
import { aapsNal, afpsNal, aspsNal, cafNal, caspsNal, nalOf, seiNal } from '../../document/compose';
import type { NalDocument } from '../../document/types';
import { NalType } from '../../syntax/atlas/nal-types';
import { SEI_MESSAGES } from '../../syntax/sei/catalogue';
import { UnitType } from '../../syntax/v3c/unit';
import { HASH_MESSAGE } from './hashes';

type Sets = AtlasDecoder['sets'];

interface Template {
  title: string;
  /** The one type of V3C unit that it is for, if it is not for both. */
  unitType?: number;
  make(sets: Sets): NalDocument;
}

const latest = <T>(byId: Map<number, T>): T | undefined => [...byId.values()].at(-1);

function freeId(byId: Map<number, unknown>): number {
  let id = 0;
  while (byId.has(id)) id++;
  return id;
}

const plain = (title: string, type: number): Template => ({ title, make: () => nalOf(type) });

const seiTitle = (name: string): string => capitalised(name.replaceAll('_', ' '));

/** A new parameter set starts as a copy of the latest, under an ID of its own, so that it changes nothing by itself. */
const TEMPLATES = new Map<string, Template>([
  ...Object.entries({
    asps: {
      title: 'Atlas sequence parameter set',
      unitType: UnitType.AD,
      make: ({ asps }) => aspsNal({ ...latest(asps), asps_atlas_sequence_parameter_set_id: freeId(asps) }),
    },
    afps: {
      title: 'Atlas frame parameter set',
      unitType: UnitType.AD,
      make: ({ afps }) => afpsNal({ ...latest(afps)?.afps, afps_atlas_frame_parameter_set_id: freeId(afps) }),
    },
    aaps: {
      title: 'Atlas adaptation parameter set',
      unitType: UnitType.AD,
      make: ({ aaps }) => aapsNal({ ...latest(aaps), aaps_atlas_adaptation_parameter_set_id: freeId(aaps) }),
    },
    casps: {
      title: 'Common atlas sequence parameter set',
      unitType: UnitType.CAD,
      make: ({ casps }) => caspsNal({ ...latest(casps), casps_common_atlas_sequence_parameter_set_id: freeId(casps) }),
    },
    caf: {
      title: 'Common atlas frame with view updates',
      unitType: UnitType.CAD,
      make: ({ casps }) =>
        cafNal({
          caf_common_atlas_sequence_parameter_set_id: [...casps.keys()][0],
          caf_common_atlas_frm_order_cnt_lsb: 1,
        }),
    },
    delimiter: plain('Access unit delimiter', NalType.AUD),
    'v3c-delimiter': plain('V3C access unit delimiter', NalType.V3C_AUD),
    'end-of-sequence': plain('End of sequence', NalType.EOS),
    'end-of-bitstream': plain('End of bitstream', NalType.EOB),
    filler: plain('Filler data', NalType.FD),
  } satisfies Record<string, Template>),
  ...Object.values(SEI_MESSAGES).map(({ name }): [string, Template] => [
    name,
    {
      title: `SEI: ${seiTitle(name)}`,
      ...(name === HASH_MESSAGE && { unitType: UnitType.AD }),
      make: () => seiNal(name),
    },
  ]),
]);

/** What `insert-nal` can put in a V3C unit of this type. */
export function nalTemplates(unitType: number): { template: string; title: string }[] {
  if (unitType !== UnitType.AD && unitType !== UnitType.CAD) return [];
  return [...TEMPLATES].flatMap(([template, { title, unitType: only = unitType }]) =>
    only === unitType ? { template, title } : [],
  );
}

/** What `insert-sei` can put in a prefix or a suffix SEI NAL unit of atlas data. */
export const seiTemplates = (isSuffix: boolean): { payloadType: number; title: string }[] =>
  Object.entries(SEI_MESSAGES).flatMap(([type, { name, place }]) =>
    place === 'either' || isSuffix === (place === 'suffix') ? { payloadType: Number(type), title: seiTitle(name) } : [],
  );

export function fromTemplate(name: string, sets: Sets): { title: string; nal: NalDocument } {
  const template = TEMPLATES.get(name);
  if (!template) throw new InputError(`There is no template named ${name}.`);
  return { title: template.title, nal: template.make(sets) };
}
