// A reading is a choice of meaning where the standard and a reference program differ. This is the table of them all;
// stream/readings decides them for a stream.
import { traitsOf, type Toolset } from '../toolsets';

interface ReadingDefinition<Value extends string = string> {
  title: string;
  /** What it decides, as a phrase. */
  about: string;
  clause: string;
  /** What each of its two values means, and who takes it so. The standard's comes first. */
  values: Record<Value, string>;
}

const BIT_DEPTH = {
  clipped: 'Clipped to the nominal range (the standard)',
  scaled: 'Scaled down with rounding (TMC2)',
} as const;

const bitDepth = (component: string) => ({
  title: `${component[0]!.toUpperCase()}${component.slice(1)} bit depth`,
  about: `what becomes of V-PCC ${component} video that is deeper than its nominal bit depth`,
  clause: 'V3C B.3.2',
  values: BIT_DEPTH,
});

export const READINGS = {
  patchSize: {
    title: 'Patch size',
    about: 'how coded patch sizes are meant',
    clause: 'V3C 9.2.5.1',
    values: {
      'in-atlas': "Along the atlas's axes (the standard, TMIV)",
      'before-orientation': "Along the patch's own axes (TMC2)",
    },
  },
  patchOrigin: {
    title: 'Patch origin',
    about: 'what coded patch positions count from',
    clause: 'V3C 9.2.7.3',
    values: { tile: 'From the tile (the standard, TMC2)', atlas: 'From the atlas (TMIV)' },
  },
  farPlanes: {
    title: 'Far planes',
    about: 'what the depth offsets of far-side V-PCC patches count from',
    clause: 'V3C H.11.5',
    values: {
      'from-origin': 'From the origin (the standard, TMC2 22 and later)',
      'from-top': 'From the top of the 3D range (TMC2 up to 21)',
    },
  },
  partitions: {
    title: 'Uniform partitions',
    about: 'how many uniform partitions an atlas has that they do not divide',
    clause: 'V3C 7.5',
    values: {
      'round-down': 'The last one is wider (the standard)',
      'round-up': 'The rest is one more (TMC2)',
    },
  },
  rawSize: {
    title: 'RAW and EOM size',
    about: 'the unit of the sizes of RAW and EOM patches',
    clause: 'V3C 9.2.5.6',
    values: { quantized: 'Steps of the size quantizer (the standard)', 'in-blocks': 'Packing blocks (TMC2)' },
  },
  depthRange: {
    title: 'Depth range',
    about: 'how a coded depth range is meant',
    clause: 'V3C 8.4.7.3',
    values: {
      'minus-one': 'One less than its steps (the standard, TMC2)',
      'whole-steps': 'Its steps in full (TMIV)',
    },
  },
  mirrorEdge: {
    title: 'Mirrored axes',
    about: 'where a backward axis starts in a V-PCC patch that ends inside a block',
    clause: 'V3C H.11.5',
    values: { patch: "At the patch's edge (the standard)", block: 'At the edge of its last block (TMC2)' },
  },
  plrOrder: {
    title: 'PLR block order',
    about: 'the order of the blocks that have modes of point local reconstruction',
    clause: 'V3C H.11.1',
    values: { atlas: "Along the atlas's axes (the standard)", patch: "Along the patch's own axes (TMC2)" },
  },
  eomOrder: {
    title: 'EOM patch indices',
    about: 'how an EOM patch counts projected patches under the precedence flag',
    clause: 'V3C H.11.3',
    values: { 'from-first': 'From the first (the standard)', 'from-last': 'From the last (TMC2)' },
  },
  filterLifetime: {
    title: 'Filter lifetime',
    about: 'how long smoothing and occupancy synthesis messages last',
    clause: 'V3C H.20.3',
    values: {
      sequence: 'To the end of the atlas sequence (the standard)',
      group: 'To the end of the group of frames (TMC2)',
    },
  },
  recZero: {
    title: 'Profile Rec0',
    about: 'what a reconstruction profile of 0 asks for',
    clause: 'V3C H.15.5',
    values: {
      'no-stages': 'No optional stage (the standard, TMC2 15 and later)',
      'all-stages': 'Every stage that is signalled (TMC2 13 and 14)',
    },
  },
  occupancyBitDepth: bitDepth('occupancy'),
  geometryBitDepth: bitDepth('geometry'),
  attributeBitDepth: bitDepth('attribute'),
} as const satisfies Record<string, ReadingDefinition>;

export type ReadingName = keyof typeof READINGS;

export type Readings = { -readonly [Name in ReadingName]: keyof (typeof READINGS)[Name]['values'] };

/** Overrides. One that is absent or undefined is told from the stream. */
export type GivenReadings = { [Name in ReadingName]?: Readings[Name] | undefined };

/** The readings of the first release, under their name in it. */
export type Conventions = Pick<Readings, 'patchSize' | 'patchOrigin' | 'farPlanes'>;

export const READING_NAMES = Object.keys(READINGS) as ReadingName[];

/** The standard's value, then the other. */
export const valuesOf = <Name extends ReadingName>(name: Name) =>
  Object.keys(READINGS[name].values) as [standard: Readings[Name], other: Readings[Name]];

export const otherValue = <Name extends ReadingName>(name: Name, value: Readings[Name]): Readings[Name] =>
  valuesOf(name).find((other) => other !== value)!;

const STANDARD = Object.fromEntries(READING_NAMES.map((name) => [name, valuesOf(name)[0]])) as Readings;

const OF_PROGRAMS: Record<'TMC2' | 'TMIV', Partial<Readings>> = {
  TMC2: {
    patchSize: 'before-orientation',
    partitions: 'round-up',
    rawSize: 'in-blocks',
    mirrorEdge: 'block',
    plrOrder: 'patch',
    eomOrder: 'from-last',
    filterLifetime: 'group',
    occupancyBitDepth: 'scaled',
    geometryBitDepth: 'scaled',
    attributeBitDepth: 'scaled',
  },
  TMIV: { patchOrigin: 'atlas', depthRange: 'whole-steps' },
};

/** Without the entries that are undefined. */
export const definedIn = (given: GivenReadings | undefined): Partial<Readings> =>
  Object.fromEntries(READING_NAMES.flatMap((name) => (given?.[name] === undefined ? [] : [[name, given[name]]])));

/** Those of the toolset's reference program, or the standard's where it has none, with `given` over them. */
export function usualReadings(toolset: Toolset | undefined, given?: GivenReadings): Readings {
  const program = traitsOf(toolset).referenceProgram;
  return { ...STANDARD, ...(program && OF_PROGRAMS[program]), ...definedIn(given) };
}

/** `--patch-size` for `patchSize`. */
export const flagOf = (name: ReadingName): string => `--${name.replaceAll(/[A-Z]/g, (c) => `-${c.toLowerCase()}`)}`;

/** How one reading was decided for a stream. */
export interface ReadingDecision {
  name: ReadingName;
  value: Readings[ReadingName];
  /**
   * `given` by the user; told from `evidence` in patches or samples; taken from the `marks` of a reference encoder;
   * `assumed` for want of either; or `unused`, as nothing that was looked at depends on it.
   */
  basis: 'given' | 'evidence' | 'marks' | 'assumed' | 'unused';
  /** What was seen, as a phrase for the user. */
  evidence: string;
  /** The evidence is weak and the choice changes points, so there is a warning. */
  isDoubtful: boolean;
  flag: string;
}
