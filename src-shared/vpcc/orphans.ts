import { blockToPatch } from '../atlas/block-to-patch';
import { flagOf, otherValue } from '../atlas/readings';
import type { Box } from '../space/box';
import { orphanCount, ownersUnder } from '../stream/readings/picture-evidence';
import { isTurned } from '../stream/readings/usage';
import type { AtlasInput } from './atlas-input';
import type { SampleMask } from './sample-mask';

/**
 * The readings are decided on the first frames. This warns of a later frame, as of a stream joined from two encoders,
 * that loses points which it would keep under the other patch size.
 */
export function warnOfOrphans(input: AtlasInput, occupied: SampleMask): void {
  const { atlas } = input;
  if (!atlas.patches.some(isTurned)) return;
  const other = otherValue('patchSize', atlas.readings.patchSize);
  const [owners, rivals] = [blockToPatch(atlas), ownersUnder(atlas, other)];
  const isOccupied = ({ x, y, width, height }: Box): boolean => {
    for (let row = y; row < Math.min(atlas.height, y + height); row++)
      for (let column = x; column < Math.min(atlas.width, x + width); column++)
        if (occupied.has(column, row)) return true;
    return false;
  };
  const count = orphanCount(owners, rivals, isOccupied);
  if (count === 0 || orphanCount(rivals, owners, isOccupied) > 0) return;
  input.report({
    severity: 'warning',
    rule: 'reading.doubtful',
    clause: 'V3C 9.2.5.1',
    message: `${count} occupied block(s) have no patch and give no points; with ${flagOf('patchSize')} ${other} they would have one`,
  });
}
