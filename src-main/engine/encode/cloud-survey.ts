import { gridFor, isPlain, type VoxelGrid } from '@shared/author/vpcc-encoder/voxels';
import { InputError } from '@shared/base/errors';
import { toDigits } from '@shared/base/math';
import type surveyJob from '../jobs/survey-cloud';

type FileSurvey = Awaited<ReturnType<typeof surveyJob.run>>;

/** What holds for all frames. */
export interface SeriesSurvey {
  grid: VoxelGrid;
  hasColours: boolean;
  /** Where the stream will not be what the files are. */
  notes: string[];
}

/** A depth camera's series has a note on every file. */
const MOST_NOTED_FILES = 5;

function fileNotes(surveys: readonly FileSurvey[]): string[] {
  const noted = surveys.filter(({ notes }) => notes.length > 0);
  const more = noted.length - MOST_NOTED_FILES;
  return [
    ...noted.slice(0, MOST_NOTED_FILES).flatMap(({ notes }) => notes),
    ...(more > 0 ? [`Points or colours of ${more} more file(s) were left out or changed in reading.`] : []),
  ];
}

function gridNotes(grid: VoxelGrid): string[] {
  const notes: string[] = [];
  if (grid.rounding > 0)
    notes.push(`The coordinates lie within ${toDigits(grid.rounding, 2)} of whole numbers, and are coded as those.`);
  if (isPlain(grid)) return notes;
  const transform = `position = (${grid.offset.map((value) => toDigits(value, 6)).join(', ')}) + ${toDigits(grid.scale, 6)} * voxel`;
  return [...notes, `The clouds were put on a grid of ${grid.bitDepth} bits, and the stream signals ${transform}.`];
}

/** `bitDepth` is for clouds that are not voxels. */
export function surveySeries(surveys: readonly FileSurvey[], bitDepth: number | undefined): SeriesSurvey {
  const filled = surveys.filter(({ count }) => count > 0);
  if (!filled[0]) throw new InputError([`${surveys[0]!.file} has no points.`, ...surveys[0]!.notes].join(' '));
  const { hasColours } = filled[0];
  const odd = filled.find((survey) => survey.hasColours !== hasColours);
  if (odd) throw new InputError(`${odd.file} has ${hasColours ? 'no colours' : 'colours'}, unlike ${filled[0].file}.`);
  const grid = gridFor(
    filled.map(({ extent }) => extent),
    bitDepth,
  );
  const leftOut = [...new Set(surveys.flatMap((survey) => survey.leftOut))];
  const propertyNotes =
    leftOut.length > 0 ? [`These properties of the points are not coded: ${leftOut.join(', ')}.`] : [];
  return { grid, hasColours, notes: [...fileNotes(surveys), ...propertyNotes, ...gridNotes(grid)] };
}
