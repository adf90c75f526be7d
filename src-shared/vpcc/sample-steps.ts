import { patchAt } from '../atlas/block-to-patch';
import type { Patch } from '../atlas/frame';
import { toPatchPosition } from '../atlas/orientation';
import { projectionName } from '../atlas/projection';
import type { HistoryStep, SampleHistory, SamplePosition } from '../cloud/history';
import { isInside } from '../space/box';
import type { AtlasReconstruction } from './atlas-reconstruction';
import { eomCodeAt } from './eom';
import type { PatchLayout } from './patch-layout';
import { borderFilterOf } from './sei-parameters';

export type SampleAccount = Pick<SampleHistory, 'patch' | 'steps' | 'reason'>;

/** The RAW or EOM patch that covers a sample. */
export const unprojectedPatchAt = (
  { input }: AtlasReconstruction,
  { x, y, aux = false }: SamplePosition,
): Patch | undefined =>
  input.atlas.patches.findLast(
    (patch) =>
      patch.type !== 'projected' && patch.isAuxiliary === aux && isInside({ x, y, width: 1, height: 1 }, patch.box),
  );

function patchStep(patch: Patch): HistoryStep {
  const { index, type, mode, tileIndex, box, offsetU, offsetV, offsetD, projectionId, orientation } = patch;
  const kind = type === 'projected' ? `${mode}, projected along ${projectionName(projectionId)}` : type.toUpperCase();
  return {
    step: 'patch',
    text: `Patch ${index} (${kind}) covers ${box.width}×${box.height} samples from (${box.x}, ${box.y})`,
    clause: 'V3C 9.2.5',
    values: {
      patch: index,
      tile: tileIndex,
      box: [box.x, box.y, box.width, box.height],
      ...(type !== 'eom' && { offset: [offsetU, offsetV, offsetD] }),
      ...(type === 'projected' && { projectionId, orientation }),
    },
    syntax: [patch.address],
  };
}

function occupancyStep({ occupancy }: AtlasReconstruction, { x, y }: SamplePosition): HistoryStep {
  const { threshold, precision } = occupancy;
  const value = occupancy.valueAt(x, y);
  return {
    step: 'occupancy',
    text: `The occupancy value ${value} is ${value > threshold ? '' : 'not '}above the threshold ${threshold}`,
    clause: 'V3C B.3.9',
    values: { value, threshold, precision },
  };
}

function blockStep({ input: { blocks } }: AtlasReconstruction, { x, y }: SamplePosition): HistoryStep {
  const [block, patch] = [[x, y].map((value) => Math.floor(value / blocks.blockSize)), patchAt(blocks, x, y)];
  return {
    step: 'block',
    text: `Block (${block.join(', ')}) belongs to ${patch < 0 ? 'no projected patch' : `patch ${patch}`}`,
    clause: 'V3C 9.2.6',
    values: { block, blockSize: blocks.blockSize, ...(patch >= 0 && { patch }) },
  };
}

function projectedAccount(state: AtlasReconstruction, layout: PatchLayout, { x, y }: SamplePosition): SampleAccount {
  const { input, occupancy, stages } = state;
  const { patch, exact } = layout;
  const [wholeU, wholeV] = toPatchPosition(layout.axes, x, y);
  const [u, v] = [wholeU - exact.u, wholeV - exact.v];
  const steps: HistoryStep[] = [
    patchStep(patch),
    {
      step: 'patch coordinates',
      text: `Under orientation ${patch.orientation} the sample is at (u, v) = (${u}, ${v})`,
      clause: 'V3C H.11.5',
      values: { u, v, orientation: patch.orientation, levelOfDetail: [patch.lodX, patch.lodY] },
      syntax: [patch.address],
    },
  ];
  if (occupancy.valueAt(x, y) <= occupancy.threshold)
    return { patch: patch.index, steps, reason: 'The sample is not occupied' };
  const stays = occupancy.mask.has(x, y);
  if (stages.patchBorderFiltering) {
    const { address, ...values } = borderFilterOf(input.atlas)!;
    const text = `Patch border filtering ${stays ? 'keeps' : 'removes'} the sample`;
    steps.push({ step: 'border filtering', text, clause: 'V3C H.10.2.2', values, syntax: [address] });
  }
  if (stages.eom && stays) {
    const code = eomCodeAt(input, occupancy, x, y);
    const depths = Array.from({ length: 16 }, (_, bit) => bit + 1).filter((depth) => (code >> (depth - 1)) & 1);
    const text = `The EOM code ${code} adds ${code ? `points at ${depths.join(', ')} behind the first map` : 'no points'}`;
    steps.push({ step: 'EOM code', text, clause: 'V3C H.11.3', values: { code } });
  }
  const reason = stages.patchBorderFiltering
    ? 'Patch border filtering removed the sample'
    : `The sample lies in a block of patch ${patch.index}, but beyond the patch's exact size`;
  return { patch: patch.index, steps, reason };
}

/** What all the points of a sample share, and the reason to give if it has none. */
export function accountOf(state: AtlasReconstruction, at: SamplePosition): SampleAccount {
  const { atlas, blocks } = state.input;
  const { x, y, aux } = at;
  const other = unprojectedPatchAt(state, at);
  if (!aux && !isInside({ x, y, width: 1, height: 1 }, { x: 0, y: 0, width: atlas.width, height: atlas.height }))
    return { steps: [], reason: `The sample is outside the atlas, which is ${atlas.width}×${atlas.height}` };
  const owner = aux ? -1 : patchAt(blocks, x, y);
  if (other && other.type !== 'projected' && owner < 0) {
    const name = other.type.toUpperCase();
    const reason = state.stages[other.type]
      ? `No point of the ${name} patch uses the sample`
      : `${name} points are not reconstructed with these settings`;
    return { patch: other.index, steps: [patchStep(other)], reason };
  }
  if (aux) return { steps: [], reason: 'No patch covers the sample in the auxiliary video' };
  const first = [occupancyStep(state, at), blockStep(state, at)];
  if (owner < 0) return { steps: first, reason: "No patch owns the sample's block" };
  const layout = state.layouts.find(({ patch }) => patch.index === owner);
  if (!layout)
    return {
      patch: owner,
      steps: [...first, patchStep(atlas.patches[owner]!)],
      reason: "The patch's projection ID names no plane",
    };
  const account = projectedAccount(state, layout, at);
  return { ...account, steps: [...first, ...account.steps] };
}
