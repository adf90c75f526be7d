import type { Coder } from '../../../bits/coder';
import type { AnyField } from '../../../bits/field';
import { flags } from '../elements';

export const HEVC_PROFILES: Record<number, string> = {
  1: 'Main',
  2: 'Main 10',
  3: 'Main Still Picture',
  4: 'Format range extensions',
  5: 'High throughput',
  6: 'Multiview Main',
  7: 'Scalable Main',
  8: '3D Main',
  9: 'Screen content coding',
  10: 'Scalable format range extensions',
  11: 'High throughput screen content coding',
};

const LEVEL = { meaning: (idc: number) => `level ${Math.round(idc / 3) / 10}` };

function profile(s: Coder, field: (name: string) => AnyField): void {
  s.u(field('profile_space'), 2);
  s.flag(field('tier_flag'), { meaning: { 0: 'Main tier', 1: 'High tier' } });
  s.u(field('profile_idc'), 5, { meaning: HEVC_PROFILES });
  s.bits(field('profile_compatibility_flags'), 32);
  flags(
    s,
    ...['progressive_source', 'interlaced_source', 'non_packed_constraint', 'frame_only_constraint'].map((name) =>
      field(`${name}_flag`),
    ),
  );
  s.bits(field('constraint_flags'), 44);
}

/** H.265, 7.3.3. The flags whose names depend on the profile are one run of bits. */
export function profile_tier_level(s: Coder, lastSubLayer: number): void {
  profile(s, (name) => `general_${name}`);
  s.u('general_level_idc', 8, LEVEL);
  const present = Array.from({ length: lastSubLayer }, (_, i) => [
    s.flag(['sub_layer_profile_present_flag', i]),
    s.flag(['sub_layer_level_present_flag', i]),
  ]);
  if (lastSubLayer > 0) for (let i = lastSubLayer; i < 8; i++) s.u(['reserved_zero_2bits', i], 2);
  present.forEach(([hasProfile, hasLevel], i) => {
    if (hasProfile) profile(s, (name) => [`sub_layer_${name}`, i]);
    if (hasLevel) s.u(['sub_layer_level_idc', i], 8, LEVEL);
  });
}
