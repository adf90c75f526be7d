import { zeroBitsToAlignment } from '../../../bits/alignment';
import type { Coder } from '../../../bits/coder';
import type { SyntaxValues } from '../../../bits/field';
import { bounded, flags, numberAt } from '../elements';

function labelUpdate(s: Coder): void {
  s.ue('ar_label_idx', { max: 255 });
  if (s.flag('ar_label_cancel_flag')) return;
  zeroBitsToAlignment(s, 'ar_bit_equal_to_zero');
  s.st('ar_label');
}

function objectUpdate(s: Coder, message: SyntaxValues): void {
  s.ue('ar_object_idx', { max: 255 });
  if (s.flag('ar_object_cancel_flag')) return;
  if (message.ar_object_label_present_flag && s.flag('ar_object_label_update_flag'))
    s.ue('ar_object_label_idx', { max: 255 });
  if (!s.flag('ar_bounding_box_update_flag') || s.flag('ar_bounding_box_cancel_flag')) return;
  for (const part of ['top', 'left', 'width', 'height']) s.u(`ar_bounding_box_${part}`, 16);
  if (message.ar_partial_object_flag_present_flag) s.flag('ar_partial_object_flag');
  if (message.ar_object_confidence_info_present_flag)
    s.u('ar_object_confidence', numberAt(message, 'ar_object_confidence_length_minus1') + 1);
}

/** H.274, 8.18.1. Each update is a structure of its own, since two may name the same label or object. */
export function annotated_regions(s: Coder): void {
  if (s.flag('ar_cancel_flag')) return;
  flags(s, 'ar_not_optimized_for_viewing_flag', 'ar_true_motion_flag', 'ar_occluded_object_flag');
  s.flag('ar_partial_object_flag_present_flag');
  const hasLabels = s.flag('ar_object_label_present_flag');
  if (s.flag('ar_object_confidence_info_present_flag')) s.u('ar_object_confidence_length_minus1', 4);
  if (hasLabels) {
    if (s.flag('ar_object_label_language_present_flag')) {
      zeroBitsToAlignment(s, 'ar_bit_equal_to_zero');
      s.st('ar_object_label_language');
    }
    const count = bounded(s, 'ar_num_label_updates', 255);
    for (let i = 0; i < count; i++) s.struct(['ar_label_update', i], labelUpdate);
  }
  const count = bounded(s, 'ar_num_object_updates', 255);
  for (let i = 0; i < count; i++) s.struct(['ar_object_update', i], (update) => objectUpdate(update, s.value));
}
