import { findSei } from '../../syntax/sei/persistence';
import type { CheckedGroup } from '../checked-group';
import { below, type ReporterOf } from '../rule';
import type hashes from '../rules/hashes';
import { compareAtlasHashes, likeliestForm } from './atlas-hash';

/** How the hashes of one atlas or video came out. */
export interface HashTally {
  /** Such as `atlas0`, or `atlas0_geometry` for a video. */
  subject: string;
  type: string;
  /** Atlas hashes: whose form they are in. */
  form?: 'text' | 'TMC2';
  /** In frames or pictures. */
  matched: number;
  failed: number;
  /** Pictures that have a hash, but were not decoded. */
  unchecked: number;
}

export function tally(
  all: HashTally[],
  kind: Pick<HashTally, 'subject' | 'type' | 'form'>,
  outcome: 'matched' | 'failed' | 'unchecked',
): void {
  const known = all.find(
    ({ subject, type, form }) => subject === kind.subject && type === kind.type && form === kind.form,
  );
  if (known) known[outcome]++;
  else all.push({ ...kind, matched: 0, failed: 0, unchecked: 0, [outcome]: 1 });
}

export function verifyAtlasHashes(
  { atlases }: CheckedGroup,
  tallies: HashTally[],
  report: ReporterOf<typeof hashes>,
): void {
  for (const { frame, place: framePlace } of atlases.flatMap(({ accessUnits }) => accessUnits)) {
    for (const { payload, address } of findSei(frame?.activeSei ?? [], 'decoded_atlas_information_hash')) {
      const { type, hashes: all = [] } = compareAtlasHashes(frame!, payload) ?? {};
      if (!type || all.length === 0) continue;
      const form = likeliestForm(all);
      const place = below({ ...framePlace, ...address }, 'decoded_atlas_information_hash');
      const failures = all.filter(({ matches }) => !matches.includes(form));
      for (const { name, path, coded: found, computed } of failures) {
        const allowed = computed ? `${computed.text} (the standard) or ${computed.TMC2} (TMC2)` : 'a tile of the frame';
        report.add(
          'hash.atlas',
          below(place, ...path),
          `the ${type} of ${name} is ${found}, and the decoded frame ${computed ? `gives ${allowed}` : 'has no such tile'}`,
          { found, allowed },
        );
      }
      if (form === 'TMC2' && failures.length === 0) {
        report.add('hash.form', place, `the ${type} hashes match in TMC2's form, and not in that of the standard`, {
          found: "TMC2's form",
          allowed: "the standard's form",
          knownIn: 'TMC2',
        });
      }
      tally(tallies, { subject: `atlas${frame!.atlasId}`, type, form }, failures.length > 0 ? 'failed' : 'matched');
    }
  }
}
