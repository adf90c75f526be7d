/** ptl_level_idc of levels 1.0 to 3.5 (23090-5, A.6), and of 4.0 and 4.5 of the second edition. */
export const LEVELS = [30, 45, 60, 75, 90, 105, 120, 135];

/** Level 8.5, which has no limits. */
export const UNLIMITED_LEVEL = 255;

interface Limit {
  name: string;
  /** As the standard calls it. */
  variable: string;
  clause: string;
  /** By level. Only some are known for the last two. */
  main: readonly number[];
  high?: readonly number[];
  /** Whether it depends on the frame rate. */
  isRate: boolean;
}

const limit = (name: string, variable: string, table: string, main: number[], high?: number[]): Limit => ({
  name,
  variable,
  clause: `V3C ${table}`,
  main,
  ...(high && { high }),
  isRate: name.endsWith('per second'),
});

const times = (unit: number, values: number[]): number[] => values.map((value) => value * unit);
const doubling = (first: number): number[] => times(first, [1, 2, 4, 8, 16, 32]);

const PROJECTED_PATCH_RATE = [65_536, 131_072, 524_288, 1_036_288, 2_097_152, 4_194_304, 8_388_608, 16_777_216];
const RAW_PATCH_RATE = [1024, 2048, 4096, 4096, 16_384, 32_768];
const EOM_PATCH_RATE = [1024, 1024, 2048, 2048, 4096, 32_768];
const SAMPLE_RATE = times(133_693_440, [1, 2, 4, 8, 16, 32, 64, 128]);
const PICTURE_SIZE = times(2_228_224, [1, 1, 4, 4, 16, 16]);
const ATLAS_BITS = times(1000, [15_000, 30_000, 120_000, 240_000, 480_000, 480_000]);
const MAX_PATCH_BYTES = 40;

/** Tables, and the items of A.6.2. Bits are single bits, where the tables count thousands. */
export const LIMITS = {
  atlasSize: limit('Samples in an atlas', 'MaxAtlasSize', 'Table A-6', [...PICTURE_SIZE, 2 ** 27, 2 ** 27]),
  maps: limit('Maps', 'LevelMapCount', 'Table A-5', [2, 2, 4, 4, 8, 8, 16, 16]),
  attributes: limit('Attributes', 'MaxNumAttributeCount', 'Table A-5', [1, 3, 4, 8, 16, 24, 32, 48]),
  dimensions: limit('Dimensions of an attribute', 'MaxNumAttributeDims', 'Table A-5', [3, 3, 3, 4, 5, 6]),
  tiles: limit('Tiles in an atlas', 'MaxNumTiles', 'Table A-6', [50, 50, 200, 200, 500, 500]),
  projectedPatches: limit(
    'Projected patches in an atlas',
    'MaxNumProjPatches',
    'Table A-6',
    [2048, 4096, 16_384, 32_384, 65_536, 65_536, 262_140, 262_140],
  ),
  rawPatches: limit('RAW patches in an atlas', 'MaxNumRawPatches', 'Table A-6', [32, 64, 128, 128, 512, 512]),
  eomPatches: limit('EOM patches in an atlas', 'MaxNumEOMPatches', 'Table A-6', [32, 32, 64, 64, 128, 512]),
  projectedPatchRate: limit('Projected patches per second', 'MaxProjectedPatchRate', 'Table A-6', PROJECTED_PATCH_RATE),
  rawPatchRate: limit('RAW patches per second', 'MaxRawPatchRate', 'Table A-6', RAW_PATCH_RATE),
  eomPatchRate: limit('EOM patches per second', 'MaxEOMPatchRate', 'Table A-6', EOM_PATCH_RATE),
  projectedPoints: limit('Projected points in an atlas', 'MaxNumProjPoints', 'Table A-5', doubling(1_000_000)),
  rawPoints: limit('RAW points in an atlas', 'MaxNumRawPoints', 'Table A-5', doubling(50_000)),
  eomPoints: limit('EOM points in an atlas', 'MaxNumEOMPoints', 'Table A-5', doubling(50_000)),
  projectedPointRate: limit('Projected points per second', 'MaxNumProjPointsPerSec', 'Table A-5', doubling(30_000_000)),
  rawPointRate: limit('RAW points per second', 'MaxNumRawPointsPerSec', 'Table A-5', doubling(1_500_000)),
  eomPointRate: limit('EOM points per second', 'MaxNumEOMPointsPerSec', 'Table A-5', doubling(1_500_000)),
  pictureSize: limit('Luma samples in a picture', 'MaxPictureSize', 'Table A-7', [
    ...PICTURE_SIZE,
    142_606_336,
    142_606_336,
  ]),
  sampleRate: limit('Luma samples of all videos per second', 'MaxAggregateLumaSr', 'Table A-7', SAMPLE_RATE),
  videoBitRate: limit(
    'Bits of one video per second',
    'MaxBitRatePerStream',
    'Table A-7',
    times(1e6, [12, 20, 25, 60, 60, 240]),
    times(1e6, [30, 50, 100, 240, 240, 800]),
  ),
  totalBitRate: limit(
    'Bits of all videos per second',
    'MaxAggregateBitRate',
    'Table A-7',
    times(1e6, [25, 40, 60, 120, 120, 480]),
    times(1e6, [100, 160, 240, 480, 480, 1600]),
  ),
  cabSize: limit('Bits in the coded atlas buffer', 'MaxCABSize', 'Table A-6', ATLAS_BITS),
  atlasBitRate: limit('Bits of atlas data per second', 'MaxAtlasBR', 'Table A-6', ATLAS_BITS),
  atlasFrameRate: limit(
    'Atlas frames per second',
    '1 / fR',
    'A.6.2',
    LEVELS.map(() => 1000),
  ),
  atlasSampleRate: limit('Atlas samples per second', 'AspsFrameSize / aR', 'A.6.2', SAMPLE_RATE),
  atlasByteRate: limit(
    'Bytes decoded from one atlas per second',
    'maxPatchBytes',
    'A.6.2',
    RAW_PATCH_RATE.map((raw, i) => MAX_PATCH_BYTES * (PROJECTED_PATCH_RATE[i]! + raw + EOM_PATCH_RATE[i]!)),
  ),
};

export type LimitId = keyof typeof LIMITS;

/** Nothing where the level is not defined, or its limit is not known. */
export function limitAt(id: LimitId, levelIdc: number, isHighTier: boolean): number | undefined {
  const { main, high = main } = LIMITS[id];
  return (isHighTier ? high : main)[LEVELS.indexOf(levelIdc)];
}
