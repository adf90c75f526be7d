import { read } from '../bits/read';
import type { Bitstream } from '../stream/bitstream';
import type { Group } from '../stream/group';
import { frameRateOf } from '../stream/summary';
import { payloadOf } from '../stream/units';
import { UnitType } from '../syntax/v3c/unit';
import { v3c_parameter_set } from '../syntax/v3c/vps';
import { FAMILIES } from './catalogue';
import { checkedGroup } from './checked-group';
import { FindingList } from './finding-list';
import { verifyAtlasHashes, type HashTally } from './hash/verify';
import type { LevelUse } from './level/use';
import { ProfileRun } from './profile-run';
import { countFindings, strictly, type CheckOptions, type CheckReport } from './report';
import { isSameContent, Reporter, type Family } from './rule';
import hashes from './rules/hashes';
import { videoSeiFindings } from './videos';

const MOST_ALIKE = 20;

/** Checks a stream group by group, so that a caller can show progress and add what decoded pictures tell. */
export class Checker {
  readonly findings: FindingList;
  readonly hashes: HashTally[] = [];
  private readonly runs: ProfileRun[] = [];
  /** The unit of the latest V3C parameter set of each ID. */
  private readonly vpsUnits = new Map<number | undefined, number>();

  constructor(
    private readonly bitstream: Bitstream,
    { mostAlike = MOST_ALIKE }: Pick<CheckOptions, 'mostAlike'> = {},
  ) {
    this.findings = new FindingList(bitstream, mostAlike);
    // Other commands can do something with an old draft, but nothing of it is checked.
    for (const finding of bitstream.containerFindings)
      this.findings.add(finding === bitstream.oldDraft ? { ...finding, severity: 'error' } : finding);
  }

  reporter<Id extends string>({ rules }: Family<Id>): Reporter<Id> {
    return new Reporter(rules, this.findings.add);
  }

  /** Takes the groups in order. Gives what gathers the group's use of the level, unless it has no usable VPS. */
  add(group: Group, hasDecodedFiles = false): LevelUse | undefined {
    for (const unit of group.units.filter(({ header }) => header.vuh_unit_type === UnitType.VPS)) {
      const { value, isComplete } = read(v3c_parameter_set, payloadOf(this.bitstream.source, unit).payload);
      if (isComplete) this.vpsUnits.set(value.vps_v3c_parameter_set_id, unit.index);
    }
    const { vps } = group;
    if (!vps) return undefined;
    [...group.findings(), ...videoSeiFindings(this.bitstream.source, group)].forEach(this.findings.add);
    const place = {
      unit: this.vpsUnits.get(vps.vps_v3c_parameter_set_id) ?? group.units[0]!.index,
      path: ['v3c_parameter_set'],
    };
    const checked = { ...checkedGroup(group, { value: vps, place }), hasDecodedFiles };
    for (const family of FAMILIES) family.check?.(checked, this.reporter(family));
    verifyAtlasHashes(checked, this.hashes, this.reporter(hashes));
    if (!isSameContent(this.runs.at(-1)?.ptl, vps.profile_tier_level))
      this.runs.push(new ProfileRun(vps.profile_tier_level, group.firstFrame));
    const run = this.runs.at(-1)!;
    run.add(checked);
    return run.use;
  }

  /** Runs the HRD and compares with the level. It may be called again with other options. */
  finish({ strict, frameRate: given, hrd = {} }: CheckOptions = {}): CheckReport {
    const { frameRate, isFrameRateSignalled } = frameRateOf(this.bitstream);
    const timing = {
      frameRate: given ?? frameRate,
      frameRateFrom: given ? 'user' : isFrameRateSignalled ? 'stream' : 'assumed',
    } as const;
    const list = this.findings.copy();
    const profiles = this.runs.map((run) => run.finish(timing, hrd, list.add));
    const findings = list.all;
    const report = { findings, counts: countFindings(findings), ...timing, profiles, hashes: this.hashes };
    return strict ? strictly(report) : report;
  }
}

/** Every check that needs no decoded pictures. */
export function checkBitstream(bitstream: Bitstream, options?: CheckOptions): CheckReport {
  const checker = new Checker(bitstream, options);
  for (const group of bitstream.groups) checker.add(group);
  return checker.finish(options);
}
