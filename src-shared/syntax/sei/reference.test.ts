import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { corpusFile, hasCorpus } from '@test/corpus';
import { bitstreamOf } from '@test/streams';
import { walkTrace, type TraceNode } from '../../bits/trace';

const theirTrace = (name: string) =>
  gunzipSync(readFileSync(corpusFile(name.replace(/\.bi[nt]$/, '.trace.txt.gz')))).toString();

/** The coded elements of the atlas data, in order. */
function ourElements(name: string, pattern: RegExp): TraceNode[] {
  const group = bitstreamOf(readFileSync(corpusFile(name))).groups[0]!;
  const { atlases, common } = group.traced;
  const found: TraceNode[] = [];
  for (const { trace } of [...(common?.nals ?? []), ...[...atlases.values()].flatMap(({ nals }) => nals)]) {
    walkTrace(trace, (node) => !node.children && node.bitCount > 0 && pattern.test(node.name) && found.push(node));
  }
  return found;
}

describe.skipIf(!hasCorpus)("the values in the reference programs' traces", () => {
  test.each([
    ['miv/geometry-absent.bit', 'gas_\\w+'],
    [
      'miv/sei.bit',
      '(?:vcp_(?:camera_id|perspective_\\w+|clipping_\\w+)|vp_rotation_\\w+|gup_(?:erode|delta|max)_\\w+|csp_\\w+|vui_(?:num_units_in_tick|time_scale|unit_in_metres_flag))',
    ],
  ])('%s', (name, names) => {
    const theirs = [...theirTrace(name).matchAll(new RegExp(`\\b(${names})(?:\\[\\d+\\])?=([-\\w.]+)`, 'g'))];
    const ours = ourElements(name, new RegExp(`^${names}$`));
    expect(ours.length).toBeGreaterThan(15);
    expect(ours.map((node) => `${node.name} ${Number(Number(node.value).toPrecision(6))}`)).toEqual(
      theirs.map(
        ([, element, value]) => `${element} ${Number(Number({ true: 1, false: 0 }[value!] ?? value).toPrecision(6))}`,
      ),
    );
  });

  test('the shapes of a viewing space', () => {
    const ours = ourElements('miv/sei.bit', /^(cp|sp)_/).slice(0, 12);
    const theirs = [...theirTrace('miv/sei.bit').matchAll(/(?:cuboid|size|spheroid|radius) \[(.*?)\]/g)].flatMap(
      ([, list]) => list!.split(',').map(Number),
    );
    expect(ours.map(({ value }) => Number(Number(value).toPrecision(6)))).toEqual(theirs.slice(0, 12));
    expect(ours).toHaveLength(12);
  });

  test.each([
    ['vpcc/geo-smoothing-grid4.bin', 'geometrySmoothing', /^gs_/],
    ['vpcc/attr-smoothing.bin', 'attributeSmoothing', /^as_/],
    ['vpcc/rec2-pbf.bin', 'occupancySynthesis', /^os_/],
  ])('%s', (name, heading, pattern) => {
    const section = theirTrace(name).split(`: ${heading}`)[1]!.split('moreDataInPayload')[0]!;
    const theirs = [...section.matchAll(/Cod(?:U\[ *(\d+)\]|eUvlc): +(\d+)/g)].map(([, bits, value]) => [
      bits ? `u(${bits})` : 'ue(v)',
      Number(value),
    ]);
    expect(theirs.length).toBeGreaterThan(8);
    expect(ourElements(name, pattern).map(({ descriptor, value }) => [descriptor, value])).toEqual(theirs);
  });
});
