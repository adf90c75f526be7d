// Decides all readings of a stream, once. docs/readings.md says what the evidence is.
import {
  definedIn,
  flagOf,
  otherValue,
  READING_NAMES,
  READINGS,
  usualReadings,
  valuesOf,
  type GivenReadings,
  type ReadingDecision,
  type ReadingName,
  type Readings,
} from '../../atlas/readings';
import type { Finding } from '../../base/findings';
import { toolsetOf } from '../../syntax/v3c/components';
import type { Vps } from '../../syntax/v3c/vps';
import { traitsOf, type ToolsetTraits } from '../../toolsets';
import * as atlases from './atlas-evidence';
import * as pictures from './picture-evidence';
import type { Sample, Survey } from './survey';
import { USAGE, type AtlasReadingName, type BitDepthName } from './usage';
import type { Verdict } from './verdict';

export type { AtlasPictures } from './picture-evidence';

const isBitDepth = (name: ReadingName): name is BitDepthName => name.endsWith('BitDepth');

/** The readings of the groups of one toolset. Atlas data decides most when it is made; pictures may decide more later. */
export class StreamReadings {
  /** A new object whenever a value changes. */
  values: Readings;
  private readonly given: Partial<Readings>;
  private readonly usual: Readings;
  private readonly traits: ToolsetTraits;
  private readonly marks: string | undefined;
  /** The readings on which something that was looked at depends. */
  private readonly used = new Set<ReadingName>();
  private readonly verdicts = new Map<ReadingName, Verdict[]>();
  private sample: Sample;

  constructor(vps: Vps, given: GivenReadings, survey: Survey) {
    const toolset = toolsetOf(vps);
    [this.given, this.usual, this.traits] = [definedIn(given), usualReadings(toolset), traitsOf(toolset)];
    let surveyed = (this.values = usualReadings(toolset, given));
    let extent: 'few' | 'more' = 'few';
    this.sample = survey(surveyed, extent);
    if (this.traits.hasPlanes && !this.isUsedIn('patchSize', this.sample))
      this.sample = survey(surveyed, (extent = 'more'));
    this.marks = atlases.marksOf(vps, this.sample, this.traits);
    const under = (changes: Partial<Readings>): Sample => survey({ ...this.values, ...changes }, extent);

    // The tiles come first, since all else lies in them.
    this.examine('partitions', () => atlases.partitionsVerdict((partitions) => under({ partitions })));
    if (this.values.partitions !== surveyed.partitions) this.sample = survey((surveyed = this.values), extent);
    this.examine('patchOrigin', () => atlases.patchOriginVerdict(this.sample, this.usual, this.traits));
    this.examine('patchSize', () =>
      atlases.patchSizeVerdict(this.sample, this.values.patchOrigin, this.usual, this.traits),
    );
    this.examine('rawSize', () => atlases.rawSizeVerdict((rawSize) => under({ rawSize })));
    this.hear('farPlanes', atlases.earlyDialectVerdict(this.sample));
    this.examine('farPlanes', () => atlases.farPlanesVerdict(this.sample, this.values));
    // The first frames tell of an all-intra stream. Any other may start its second sequence late.
    const isTold = !this.traits.hasPlanes || this.isUsedIn('filterLifetime', this.sample);
    const headers = isTold ? this.sample : survey(this.values, 'headers');
    if (this.isUsedIn('filterLifetime', headers)) this.hear('filterLifetime', atlases.filterLifetimeVerdict(headers));
    this.hear('recZero', atlases.recZeroVerdict(vps, this.traits));
    for (const name of ['depthRange', 'mirrorEdge', 'plrOrder', 'eomOrder'] as const) this.examine(name);
  }

  /** Whether patches cannot be placed with confidence until `weighOccupancy` has seen some frames. */
  get needsOccupancy(): boolean {
    const isWanted = (name: ReadingName): boolean => this.used.has(name) && this.isOpen(name);
    const isSizeUntold = this.used.has('patchSize') && !this.toldOf('patchSize');
    // The size also tells whether marks are to be trusted.
    const leaning = ['patchSize', 'rawSize', 'mirrorEdge', 'plrOrder', 'eomOrder'] as const;
    return (
      this.traits.hasPlanes &&
      ((isSizeUntold && leaning.some(isWanted)) || (isWanted('mirrorEdge') && !this.trustedMarks))
    );
  }

  /** Whether a reading is still to be told from evidence. */
  isOpen(name: ReadingName): boolean {
    return !(name in this.given) && !this.toldOf(name);
  }

  weighOccupancy(frame: readonly pictures.AtlasPictures[]): void {
    const seen = this.areasOf(frame);
    if (seen.length === 0) return;
    if (this.used.has('patchSize') && !this.toldOf('patchSize')) {
      const before = this.values.patchSize;
      this.hear('patchSize', ...pictures.patchSizeVerdicts(seen));
      if (this.values.patchSize !== before && this.verdicts.delete('farPlanes'))
        this.hear(
          'farPlanes',
          atlases.earlyDialectVerdict(this.sample),
          atlases.farPlanesVerdict(this.sample, this.values),
        );
    }
    if (this.used.has('mirrorEdge')) this.hear('mirrorEdge', pictures.mirrorEdgeVerdict(seen, this.values.patchSize));
  }

  weighSamples(frame: readonly pictures.AtlasPictures[]): void {
    for (const [atlas, area] of this.areasOf(frame)) {
      if (this.isOpen('geometryBitDepth')) this.hear('geometryBitDepth', pictures.geometryBitDepthVerdict(atlas, area));
      if (this.isOpen('attributeBitDepth')) this.hear('attributeBitDepth', pictures.attributeBitDepthVerdict(atlas));
    }
  }

  /** Notes that some video is deeper than nominal, whether or not its pictures have told anything. */
  use(name: BitDepthName): void {
    this.used.add(name);
    this.update();
  }

  /** Those that can apply to the toolset. */
  get decisions(): ReadingDecision[] {
    const { hasPlanes, hasViews } = this.traits;
    const applies = (name: ReadingName): boolean =>
      ['patchSize', 'patchOrigin', 'partitions'].includes(name) || (name === 'depthRange' ? hasViews : hasPlanes);
    return READING_NAMES.filter(applies).map((name) => this.decide(name, this.used.has(name)));
  }

  /** Those that evidence has told, whether or not others were given in their place. */
  get told(): Partial<Readings> {
    return definedIn(Object.fromEntries(READING_NAMES.map((name) => [name, this.toldOf(name)?.value])));
  }

  /** A warning for each weak reading that changes points: in what was looked at, or in some further atlas data. */
  doubts(further: Sample = []): Finding[] {
    return this.decisions.flatMap(({ name }) => {
      const decision = this.decide(name, true);
      const isUsed = (): boolean =>
        this.used.has(name) || (name in USAGE && this.isUsedIn(name as AtlasReadingName, further));
      return decision.isDoubtful && isUsed() ? doubtOf(decision) : [];
    });
  }

  /** A warning for each reading that a group speaks against, as one may that was joined on from another encoder. */
  contradictions(group: Sample): Finding[] {
    const verdicts = {
      farPlanes: () => atlases.earlyDialectVerdict(group) ?? atlases.farPlanesVerdict(group, this.values),
      filterLifetime: () => atlases.filterLifetimeVerdict(group),
    };
    return (['farPlanes', 'filterLifetime'] as const).flatMap((name) => {
      if (name in this.given || !this.isUsedIn(name, group)) return [];
      const { value, evidence, isDefault }: Verdict = verdicts[name]();
      if (value === undefined || value === this.values[name] || isDefault) return [];
      return doubtOf({ ...this.decide(name, true), evidence: `this group points to ${value}: ${evidence}` });
    });
  }

  private isUsedIn(name: AtlasReadingName, sample: Sample): boolean {
    return sample.some((data) => USAGE[name](data, this.traits));
  }

  private examine(name: AtlasReadingName, verdictOf?: () => Verdict): void {
    if (this.isUsedIn(name, this.sample)) this.used.add(name);
    this.hear(name, this.used.has(name) ? verdictOf?.() : undefined);
  }

  /** The first verdict that tells stands. Of those that do not, the latest of each kind is kept. */
  private hear(name: ReadingName, ...verdicts: (Verdict | undefined)[]): void {
    const kindOf = ({ evidence }: Verdict): string => evidence.replaceAll(/\d+/g, '');
    for (const verdict of verdicts) {
      if (!verdict || this.toldOf(name)) continue;
      this.used.add(name);
      this.verdicts.set(name, [
        ...(this.verdicts.get(name) ?? []).filter((other) => kindOf(other) !== kindOf(verdict)),
        verdict,
      ]);
    }
    this.update();
  }

  private update(): void {
    const values = Object.fromEntries(
      READING_NAMES.map((name) => [name, this.decide(name, this.used.has(name)).value]),
    );
    if (READING_NAMES.some((name) => values[name] !== this.values[name])) this.values = values as Readings;
  }

  private areasOf(frame: readonly pictures.AtlasPictures[]): [pictures.AtlasPictures, pictures.OccupiedArea][] {
    const seen = frame.filter(({ occupancy, description }) => occupancy && description.occupancy);
    for (const atlas of seen)
      if (this.isOpen('occupancyBitDepth')) this.hear('occupancyBitDepth', pictures.occupancyBitDepthVerdict(atlas));
    return seen.map((atlas) => [atlas, new pictures.OccupiedArea(atlas, this.values.occupancyBitDepth)]);
  }

  private toldOf(name: ReadingName): Verdict | undefined {
    return this.verdicts.get(name)?.find(({ value }) => value !== undefined);
  }

  /** Marks survive when another program rewrites a stream, which its patch sizes then give away. */
  private get trustedMarks(): string | undefined {
    const size = this.toldOf('patchSize')?.value;
    return size === undefined || size === this.usual.patchSize ? this.marks : undefined;
  }

  private decide(name: ReadingName, isUsed: boolean): ReadingDecision {
    const decision = { name, flag: flagOf(name), isDoubtful: false };
    const [given, told] = [this.given[name], this.toldOf(name)];
    if (given) {
      const remark = told
        ? `; the stream ${told.value === given ? 'agrees' : `points to ${told.value}`} (${told.evidence})`
        : '';
      return { ...decision, value: given, basis: 'given', evidence: `it was given${remark}` };
    }
    if (told) return { ...decision, value: told.value!, basis: 'evidence', evidence: told.evidence };

    const heard = (this.verdicts.get(name) ?? []).map(({ evidence }) => evidence);
    const marks = this.trustedMarks;
    const [standard] = valuesOf(name);
    // Most encoders place patches as their toolset's reference does, and until samples are seen most video is TMC2's.
    const isUsual = marks || name === 'patchSize' || name === 'patchOrigin' || (isBitDepth(name) && heard.length === 0);
    const value = isUsual ? this.usual[name] : standard;
    if (!isUsed) return { ...decision, value, basis: 'unused', evidence: 'nothing that was looked at depends on it' };
    const isContested = this.verdicts.get(name)?.some((verdict) => verdict.isContested) ?? false;
    const isAgreed = !this.traits.hasPlanes && name === 'patchSize';
    const lack = this.marks
      ? "its patch sizes belie the reference encoder's marks"
      : 'the stream has no marks of the reference encoder';
    const isDoubtful = isContested || (!marks && !isAgreed && name !== 'farPlanes');
    return {
      ...decision,
      value,
      basis: marks ? 'marks' : 'assumed',
      evidence: [...heard, marks ?? lack].join('; '),
      isDoubtful,
    };
  }
}

const doubtOf = ({ name, value, evidence }: ReadingDecision): Finding => ({
  severity: 'warning',
  rule: 'reading.doubtful',
  clause: READINGS[name].clause,
  message:
    `the reading "${READINGS[name].title}" is taken as ${value} on weak evidence (${evidence}); ` +
    `give ${flagOf(name)} ${value} to confirm it, or ${flagOf(name)} ${otherValue(name, value)}`,
  found: value,
});
