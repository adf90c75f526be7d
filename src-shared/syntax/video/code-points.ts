/** The names of the code points of ITU-T H.273. */

export const COLOUR_PRIMARIES = {
  1: 'BT.709',
  2: 'unspecified',
  4: 'BT.470 System M',
  5: 'BT.601, 625 lines',
  6: 'BT.601, 525 lines',
  7: 'SMPTE 240',
  8: 'generic film',
  9: 'BT.2020',
  10: 'CIE XYZ',
  11: 'DCI P3',
  12: 'Display P3',
  22: 'EBU 3213',
};

export const TRANSFER_CHARACTERISTICS = {
  1: 'BT.709',
  2: 'unspecified',
  4: 'gamma 2.2',
  5: 'gamma 2.8',
  6: 'BT.601',
  7: 'SMPTE 240',
  8: 'linear',
  9: 'logarithmic, 100:1',
  10: 'logarithmic, 316:1',
  11: 'xvYCC',
  12: 'BT.1361',
  13: 'sRGB',
  14: 'BT.2020, 10 bits',
  15: 'BT.2020, 12 bits',
  16: 'PQ',
  17: 'SMPTE 428',
  18: 'HLG',
};

export const MATRIX_COEFFICIENTS = {
  0: 'GBR',
  1: 'BT.709',
  2: 'unspecified',
  4: 'FCC',
  5: 'BT.601, 625 lines',
  6: 'BT.601, 525 lines',
  7: 'SMPTE 240',
  8: 'YCgCo',
  9: 'BT.2020, non-constant luminance',
  10: 'BT.2020, constant luminance',
  11: 'SMPTE 2085',
  12: 'from the primaries, non-constant luminance',
  13: 'from the primaries, constant luminance',
  14: 'ICtCp',
};

export const EXTENDED_SAR = 255;

export const ASPECT_RATIOS = {
  0: 'unspecified',
  1: '1:1',
  2: '12:11',
  3: '10:11',
  4: '16:11',
  5: '40:33',
  6: '24:11',
  7: '20:11',
  8: '32:11',
  9: '80:33',
  10: '18:11',
  11: '15:11',
  12: '64:33',
  13: '160:99',
  14: '4:3',
  15: '3:2',
  16: '2:1',
  [EXTENDED_SAR]: 'given as width and height',
};

export const RANGES = { 0: 'limited range', 1: 'full range' };

export const CHROMA_LOCATIONS = {
  0: 'left',
  1: 'centre',
  2: 'top left',
  3: 'top',
  4: 'bottom left',
  5: 'bottom',
  6: 'unspecified',
};
