import { sumOf } from '@shared/base/math';
import { capitalised } from '@shared/base/words';
import { COST_COMPONENTS, type FrameCosts, type PatchCost } from '@shared/inspect/blocks/types';
import type { AtlasPatch } from '@shared/protocol/stream';
import { ORIENTATIONS } from '@shared/syntax/atlas/patches';
import { traitsOf, type Toolset } from '@shared/toolsets';
import { fittedWidth, type Column } from '../../components/table';

export const PATCH_TYPES = { projected: 'projected', raw: 'RAW', eom: 'EOM' };

type Row = AtlasPatch & { cost?: PatchCost | undefined };
type PatchColumn = Column<Row>;
type Value = PatchColumn['value'];

const unless =
  (types: AtlasPatch['type'][], value: Value): Value =>
  (patch) =>
    types.includes(patch.type) ? undefined : value(patch);
const ifProjected = (value: Value): Value => unless(['raw', 'eom'], value);

const rounded = (value: number | undefined, decimals = 0): number | undefined =>
  value === undefined || !Number.isFinite(value) ? undefined : Number(value.toFixed(decimals));

/** `fittedWidth` reckons with fewer capitals than these titles have. */
const widened = (column: PatchColumn): PatchColumn => ({ ...column, width: column.width + 5 });

const SHORT_NAMES = { occupancy: 'Occ', geometry: 'Geo', attribute: 'Attr' };

/** What each patch takes of the components whose blocks were read. */
function costFigures({ components }: FrameCosts): [title: string, hint: string, value: Value][] {
  const read = COST_COMPONENTS.filter((component) => components[component]);
  type Figure = ReturnType<typeof costFigures>[number];
  const perPoint: Value = ({ cost }) => cost && rounded(sumOf(Object.values(cost.bits)) / cost.points, 3);
  return [
    ['Points', 'The points that it gives', ({ cost }) => cost?.points],
    ...read.map((component): Figure => [
      `${SHORT_NAMES[component]} bits`,
      `${capitalised(component)} video: the share of its occupied samples in the bits of their blocks`,
      ({ cost }) => rounded(cost?.bits[component]),
    ]),
    ...(read.length > 0 ? [['Bits/pt', 'Its video bits over its points', perPoint] as Figure] : []),
    ...read
      .filter((component) => component !== 'occupancy')
      .map((component): Figure => [
        `${SHORT_NAMES[component]} QP`,
        `${capitalised(component)} video: the mean QP of its occupied samples`,
        ({ cost }) => rounded(cost?.qp[component], 1),
      ]),
  ];
}

/** A column in which no patch of the frame has anything to say is left out. */
export function patchColumns(toolset: Toolset | undefined, patches: readonly Row[], costs?: FrameCosts): PatchColumn[] {
  const number = (title: string, hint: string, value: Value): PatchColumn => {
    const width = fittedWidth(
      title,
      patches.map((patch) => String(value(patch) ?? '')),
    );
    return { title, hint, value, width, isNumeric: true };
  };
  const where = (isUsed: (patch: AtlasPatch) => unknown, column: PatchColumn): PatchColumn[] =>
    patches.some(isUsed) ? [column] : [];
  return [
    ...where(
      ({ atlas }) => atlas > 0,
      number('Atlas', 'Atlas ID', ({ atlas }) => atlas),
    ),
    number('#', 'Index in the atlas frame', ({ index }) => index),
    ...(costs ? costFigures(costs).map((figure) => widened(number(...figure))) : []),
    ...where(
      ({ tileIndex }) => tileIndex > 0,
      number('Tile', 'Index of its tile', ({ tileIndex }) => tileIndex),
    ),
    ...where(({ type }) => type !== 'projected', {
      title: 'Type',
      width: 68,
      value: ({ type, isAuxiliary }) => PATCH_TYPES[type] + (isAuxiliary ? ' aux' : ''),
    }),
    { title: 'Mode', hint: 'How it is coded', width: 48, value: ({ mode }) => mode },
    number('X', 'Left edge in the atlas', ({ box }) => box.x),
    number('Y', 'Top edge in the atlas', ({ box }) => box.y),
    number('W', 'Width in the atlas', ({ box }) => box.width),
    number('H', 'Height in the atlas', ({ box }) => box.height),
    number(
      'U',
      '3D offset along the tangent axis',
      unless(['eom'], ({ offsetU }) => offsetU),
    ),
    number(
      'V',
      '3D offset along the bitangent axis',
      unless(['eom'], ({ offsetV }) => offsetV),
    ),
    number(
      'D',
      '3D offset along the normal axis',
      unless(['eom'], ({ offsetD }) => offsetD),
    ),
    number(
      traitsOf(toolset).hasViews ? 'View' : 'Plane',
      'Projection ID',
      ifProjected(({ projectionId }) => projectionId),
    ),
    number('Bits', 'The size of its patch data', ({ bitCount }) => bitCount),
    ...where(
      ({ miv }) => miv?.entityId,
      number('Entity', 'Entity ID', ({ miv }) => miv?.entityId),
    ),
    ...where(
      ({ reference }) => reference,
      number('Ref', 'The patch that it is predicted from', ({ reference }) => reference?.patchIndex),
    ),
    ...where(
      ({ rawPointCount }) => rawPointCount,
      number('RAW', 'RAW points', ({ rawPointCount }) => rawPointCount),
    ),
    ...where(({ lodX, lodY }) => lodX * lodY > 1, {
      title: 'LoD',
      hint: 'Level of detail scales',
      width: 44,
      value: ({ lodX, lodY }) => `${lodX}×${lodY}`,
    }),
    {
      title: 'Orientation',
      width: 72,
      grows: true,
      value: ifProjected(({ orientation }) => ORIENTATIONS[orientation]),
    },
  ];
}
