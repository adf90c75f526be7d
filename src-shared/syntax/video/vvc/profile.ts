import { zeroBitsToAlignment } from '../../../bits/alignment';
import type { Coder } from '../../../bits/coder';
import { flags } from '../elements';

export const VVC_PROFILES: Record<number, string> = {
  1: 'Main 10',
  2: 'Main 12',
  10: 'Main 12 Intra',
  17: 'Multilayer Main 10',
  33: 'Main 10 4:4:4',
  34: 'Main 12 4:4:4',
  35: 'Main 16 4:4:4',
  42: 'Main 12 4:4:4 Intra',
  43: 'Main 16 4:4:4 Intra',
  49: 'Multilayer Main 10 4:4:4',
  65: 'Main 10 Still Picture',
  97: 'Main 10 4:4:4 Still Picture',
};

const LEVEL = { meaning: (idc: number) => `level ${idc >> 4}.${Math.floor((idc & 15) / 3)}` };

/** H.266, 7.3.3.2, with the constraints as runs of bits. */
function general_constraints_info(s: Coder): void {
  if (s.flag('gci_present_flag')) {
    s.bits('gci_constraint_bits', 71);
    const count = s.u('gci_num_additional_bits', 8);
    if (count > 0) s.bits('gci_additional_bits', count);
  }
  zeroBitsToAlignment(s, 'gci_alignment_zero_bit');
}

/** H.266, 7.3.3.1 */
export function profile_tier_level(s: Coder, lastSubLayer: number): void {
  s.u('general_profile_idc', 7, { meaning: VVC_PROFILES });
  s.flag('general_tier_flag', { meaning: { 0: 'Main tier', 1: 'High tier' } });
  s.u('general_level_idc', 8, LEVEL);
  flags(s, 'ptl_frame_only_constraint_flag', 'ptl_multilayer_enabled_flag');
  s.struct('general_constraints_info', general_constraints_info);
  const withLevel: number[] = [];
  for (let i = lastSubLayer - 1; i >= 0; i--) if (s.flag(['ptl_sublayer_level_present_flag', i])) withLevel.push(i);
  if (s.bitsToAlignment > 0) s.u('ptl_reserved_zero_bit', s.bitsToAlignment);
  for (const i of withLevel) s.u(['sublayer_level_idc', i], 8, LEVEL);
  const count = s.u('ptl_num_sub_profiles', 8);
  for (let i = 0; i < count; i++) s.u(['general_sub_profile_idc', i], 32);
}
