import type { SyntaxAddress } from '../base/findings';
import type { NalHeader } from '../syntax/atlas/nal';
import { NalType } from '../syntax/atlas/nal-types';
import type { Caf } from '../syntax/miv/caf';
import type { Casps } from '../syntax/miv/casps';
import { outputFrames, type AccessUnit, type SeiStart } from './access-units';
import type { CommonAtlasFrame } from './frame';
import { applyViewParameters, viewsOf, type CodedViews } from './view-parameters';

interface Frame extends AccessUnit {
  casps: Casps;
  views: CodedViews;
}

/** Decodes common atlas frames (23090-12, 9.7). */
export class CommonFrames {
  readonly frames: Frame[] = [];

  /** The order count is the smallest with the coded low bits that is not below the one before, as in TMIV. */
  begin(nal: NalHeader, caf: Caf, casps: Casps): Frame {
    const previous = this.frames.at(-1);
    const isRandomAccess = nal.nal_unit_type === NalType.CAF_IDR;
    const range = 2 ** (casps.casps_log2_max_common_atlas_frame_order_cnt_lsb_minus4 + 4);
    const base = isRandomAccess ? 0 : (previous?.orderCount ?? 0);
    const frame = {
      decodeIndex: this.frames.length,
      sequence: (previous?.sequence ?? 0) + Number(isRandomAccess),
      orderCount: base + ((caf.caf_common_atlas_frm_order_cnt_lsb - (base % range) + range) % range),
      nalType: nal.nal_unit_type,
      temporalId: nal.nal_temporal_id_plus1 - 1,
      isRandomAccess,
      isOutput: true,
      byteLength: 0,
      sei: [],
      casps,
      views: previous?.views ?? [],
    };
    this.frames.push(frame);
    return frame;
  }

  decode(frame: Frame, caf: Caf, address: SyntaxAddress): void {
    const path = ['common_atlas_frame_rbsp', 'caf_miv_extension'];
    if (caf.caf_miv_extension)
      frame.views = applyViewParameters(frame.views, caf.caf_miv_extension, { ...address, path });
  }

  finish(start: SeiStart): CommonAtlasFrame[] {
    return outputFrames(this.frames, start, ({ casps, views }) => ({ casps, views: viewsOf(views, casps) }));
  }
}
