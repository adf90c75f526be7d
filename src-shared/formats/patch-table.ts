import type { FrameMetadata, Patch } from '../atlas/frame';
import { traitsOf, type Toolset } from '../toolsets';
import type { Cell } from './csv';

type Columns = Record<string, (patch: Patch) => Cell>;

const unlessEom = (value: (patch: Patch) => Cell) => (patch: Patch) =>
  patch.type === 'eom' ? undefined : value(patch);
const ifProjected = (value: (patch: Patch) => Cell) => (patch: Patch) =>
  patch.type === 'projected' ? value(patch) : undefined;

const COMMON: Columns = {
  patch: ({ index }) => index,
  tile: ({ tileIndex }) => tileIndex,
  type: ({ type }) => type,
  mode: ({ mode }) => mode,
  x: ({ box }) => box.x,
  y: ({ box }) => box.y,
  w: ({ w }) => w,
  h: ({ h }) => h,
  boxWidth: ({ box }) => box.width,
  boxHeight: ({ box }) => box.height,
  u: unlessEom(({ offsetU }) => offsetU),
  v: unlessEom(({ offsetV }) => offsetV),
  d: unlessEom(({ offsetD }) => offsetD),
  rangeD: ifProjected(({ rangeD }) => rangeD),
  projectionId: ifProjected(({ projectionId }) => projectionId),
  orientation: ifProjected(({ orientation }) => orientation),
  lodX: ifProjected(({ lodX }) => lodX),
  lodY: ifProjected(({ lodY }) => lodY),
  bits: ({ bitCount }) => bitCount,
};

const OF_PLANES: Columns = {
  aux: ({ isAuxiliary }) => Number(isAuxiliary),
  rawPoints: ({ rawPointCount }) => rawPointCount,
  referencePatch: ({ reference }) => reference?.patchIndex,
};

const OF_VIEWS: Columns = {
  entityId: ({ miv }) => miv?.entityId,
  depthOccThreshold: ({ miv }) => miv?.depthOccThreshold,
  inpaint: ({ miv }) => miv && Number(miv.isInpaint),
  attributeOffset0: ({ miv }) => miv?.attributeOffset[0],
  attributeOffset1: ({ miv }) => miv?.attributeOffset[1],
  attributeOffset2: ({ miv }) => miv?.attributeOffset[2],
  marginU: ({ miv }) => miv?.marginU,
  marginV: ({ miv }) => miv?.marginV,
};

function columnsOf(toolset: Toolset | undefined): Columns {
  const { hasPlanes, hasViews } = traitsOf(toolset);
  return { ...COMMON, ...(hasPlanes && OF_PLANES), ...(hasViews && OF_VIEWS) };
}

export const patchTableHeader = (toolset: Toolset | undefined): string[] => [
  'frame',
  'atlas',
  ...Object.keys(columnsOf(toolset)),
];

/** A row for each patch. What its type does not have is left empty. */
export const patchTableRows = ({ index, atlases }: FrameMetadata, toolset: Toolset | undefined): Cell[][] =>
  atlases.flatMap(({ atlasId, patches }) =>
    patches.map((patch) => [index, atlasId, ...Object.values(columnsOf(toolset)).map((value) => value(patch))]),
  );
