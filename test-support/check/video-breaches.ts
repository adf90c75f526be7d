import { nalWriter } from '../video';
import { hevcNals, video, vpcc, type Breach } from './streams';

/** One picture of 256 by 128, without samples. */
function avcNals(sps: any = {}, slice: any = {}) {
  const nal = nalWriter('avc');
  const rows = sps.frame_mbs_only_flag === 0 ? 4 : 8;
  const format = { chroma_format_idc: 1, pic_width_in_mbs_minus1: 15, pic_height_in_map_units_minus1: rows - 1 };
  return [
    nal(7, { profile_idc: 100, frame_mbs_only_flag: 1, ...format, ...sps }),
    nal(8),
    nal(5, { slice_type: 2, ...slice }),
  ];
}

function vvcNals(sps: any = {}) {
  const nal = nalWriter('vvc');
  const size = { sps_pic_width_max_in_luma_samples: 256, sps_pic_height_max_in_luma_samples: 128 };
  const pps = { pps_pic_width_in_luma_samples: 256, pps_pic_height_in_luma_samples: 128, pps_no_pic_partition_flag: 1 };
  return [nal(15, { sps_chroma_format_idc: 1, ...size, ...sps }), nal(16, pps), nal(19), nal(8)];
}

const inGroup = (idc: number, plain: Uint8Array[], geometry: Uint8Array[]) =>
  vpcc({ ptl: { ptl_profile_codec_group_idc: idc }, videos: [video('occupancy', plain), video('geometry', geometry)] });

const ranged = (flag: string) =>
  hevcNals({ sps: { sps_extension_present_flag: 1, sps_range_extension_flag: 1, sps_range_extension: { [flag]: 1 } } });

const tool = (found: string, make: () => any[], nal = 0): Breach => ['profile.video-tool', [3, nal], make, { found }];

export const VIDEO_CODING: Breach[] = [
  tool('interlaced coding', () => inGroup(0, avcNals(), avcNals({ frame_mbs_only_flag: 0 }))),
  tool('lossless coding', () => inGroup(0, avcNals(), avcNals({ qpprime_y_zero_transform_bypass_flag: 1 }))),
  tool('switching slices', () => inGroup(0, avcNals(), avcNals({}, { slice_type: 4 })), 2),
  tool('residual DPCM', () => inGroup(1, hevcNals(), ranged('explicit_rdpcm_enabled_flag'))),
  [
    'profile.video-tool',
    [3, 0],
    () => inGroup(2, ranged('explicit_rdpcm_enabled_flag'), ranged('cabac_bypass_alignment_enabled_flag')),
    { found: 'CABAC bypass alignment', also: ['video.undecodable'] },
  ],
  [
    'profile.video-tool',
    [2, 0],
    () => inGroup(0, avcNals({ qpprime_y_zero_transform_bypass_flag: 1 }), avcNals()),
    { knownIn: 'TMC2' },
  ],
  tool('palette coding', () => inGroup(3, vvcNals(), vvcNals({ sps_palette_enabled_flag: 1 }))),
  [
    'video.higher-layer',
    [3, 3],
    // A slice whose header has nuh_layer_id 1.
    () => vpcc({ videos: [video('occupancy'), video('geometry', [...hevcNals(), Uint8Array.of(2, 9, 0x80)])] }),
    { severity: 'note', found: 1 },
  ],
];
