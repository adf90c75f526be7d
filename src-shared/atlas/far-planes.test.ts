import { expect, test } from 'vitest';
import { cubeFaces, openUnits, vpccUnits } from '@test/streams';
import { dots, paint, positionsFrom, video } from '@test/vpcc-frames';

// One sample of the cube's +z face, at depth 1. The 3D range has 10 bits.
const videos = [
  video('occupancy', dots({ '16,16': 1 })),
  video(
    'geometry',
    paint(() => 1),
  ),
];
const depthWith = (far: number, readings?: any) => positionsFrom({ patches: cubeFaces(far), videos, readings })[0][2];

test('a cube holds together, whether its far planes count from the origin or from the top', () => {
  expect([depthWith(80), depthWith(1024 - 80)]).toEqual([79, 79]);
});

test("where neither reading holds together the text's stays, and the user's choice comes first", () => {
  expect(depthWith(500)).toBe(499);
  expect(depthWith(80, { farPlanes: 'from-top' })).toBe(943);
  expect(depthWith(944, { farPlanes: 'from-origin' })).toBe(943);
});

test("an ASPS with PLR in the form of TMC2 21 is told from the text's, and settles the reading", () => {
  const asps = {
    asps_plr_enabled_flag: 1,
    asps_plr_information: {
      plri_map_present_flag: [1],
      plri_number_of_modes_minus1: [1],
      plri_minimum_depth: [[0, 2]],
    },
    asps_extension_present_flag: 1,
    asps_vpcc_extension_present_flag: 1,
  };
  const [text, early] = ['text', 'TMC2 21'].map(
    (asps_dialect) => openUnits(vpccUnits({ asps: { ...asps, asps_dialect } })).frame(0).atlases[0],
  );
  expect([text.readings.farPlanes, early.readings.farPlanes]).toEqual(['from-origin', 'from-top']);
  expect(early.asps).toMatchObject({
    asps_dialect: 'TMC2 21',
    asps_plr_information: { plri_minimum_depth: [[0, 2]] },
    asps_vpcc_extension: { asps_vpcc_surface_thickness_minus1: 3 },
  });
});
