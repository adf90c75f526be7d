import type { Toolset } from '@shared/atlas/frame';
import type { AtlasPatch } from '@shared/protocol/stream';
import { ORIENTATIONS } from '@shared/syntax/atlas/patches';
import type { Column } from '../../components/table';

export const PATCH_TYPES = { projected: 'projected', raw: 'RAW', eom: 'EOM' };

type PatchColumn = Column<AtlasPatch>;

const number = (title: string, hint: string, value: PatchColumn['value'], width = 44): PatchColumn => ({
  title,
  hint,
  value,
  width,
  isNumeric: true,
});
const ifProjected =
  (value: PatchColumn['value']): PatchColumn['value'] =>
  (patch) =>
    patch.type === 'projected' ? value(patch) : undefined;
const ifPlaced =
  (value: PatchColumn['value']): PatchColumn['value'] =>
  (patch) =>
    patch.type === 'eom' ? undefined : value(patch);

/** A column in which no patch of the frame has anything to say is left out. */
export function patchColumns(toolset: Toolset | undefined, patches: readonly AtlasPatch[]): PatchColumn[] {
  const where = (isUsed: (patch: AtlasPatch) => unknown, column: PatchColumn): PatchColumn[] =>
    patches.some(isUsed) ? [column] : [];
  return [
    ...where(
      ({ atlas }) => atlas > 0,
      number('Atlas', 'Atlas ID', ({ atlas }) => atlas, 40),
    ),
    number('#', 'Index in the atlas frame', ({ index }) => index, 40),
    ...where(
      ({ tileIndex }) => tileIndex > 0,
      number('Tile', 'Index of its tile', ({ tileIndex }) => tileIndex, 34),
    ),
    ...where(({ type }) => type !== 'projected', {
      title: 'Type',
      width: 68,
      value: ({ type, isAuxiliary }) => PATCH_TYPES[type] + (isAuxiliary ? ' aux' : ''),
    }),
    { title: 'Mode', hint: 'How it is coded', width: 46, value: ({ mode }) => mode },
    number('X', 'Left edge in the atlas', ({ box }) => box.x, 40),
    number('Y', 'Top edge in the atlas', ({ box }) => box.y, 40),
    number('W', 'Width in the atlas', ({ box }) => box.width, 40),
    number('H', 'Height in the atlas', ({ box }) => box.height, 40),
    number(
      'U',
      '3D offset along the tangent axis',
      ifPlaced(({ offsetU }) => offsetU),
      40,
    ),
    number(
      'V',
      '3D offset along the bitangent axis',
      ifPlaced(({ offsetV }) => offsetV),
      40,
    ),
    number(
      'D',
      '3D offset along the normal axis',
      ifPlaced(({ offsetD }) => offsetD),
      40,
    ),
    number(
      toolset === 'miv' ? 'View' : 'Plane',
      'Projection ID',
      ifProjected(({ projectionId }) => projectionId),
      42,
    ),
    number('Bits', 'The size of its patch data', ({ bitCount }) => bitCount, 40),
    ...where(
      ({ miv }) => miv?.entityId,
      number('Entity', 'Entity ID', ({ miv }) => miv?.entityId),
    ),
    ...where(
      ({ reference }) => reference,
      number('Ref.', 'The patch that it is predicted from', ({ reference }) => reference?.patchIndex, 40),
    ),
    ...where(
      ({ rawPointCount }) => rawPointCount,
      number('Points', 'RAW points', ({ rawPointCount }) => rawPointCount, 54),
    ),
    ...where(({ lodX, lodY }) => lodX * lodY > 1, {
      title: 'LoD',
      hint: 'Level of detail scales',
      width: 44,
      value: ({ lodX, lodY }) => `${lodX}×${lodY}`,
    }),
    {
      title: 'Orientation',
      width: patches.some(({ orientation }) => orientation > 5) ? 136 : 80,
      grows: true,
      value: ifProjected(({ orientation }) => ORIENTATIONS[orientation]),
    },
  ];
}
