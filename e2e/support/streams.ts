import path from 'node:path';
import { cli } from '../../test-support/cli';

/** The streams that the specs open. Specs assume nothing of their content, but ask the command line. */
export const streams = {
  vpcc: path.resolve('resources/sample-vpcc.bin'),
  miv: path.resolve('resources/sample-miv.bit'),
};

export const infoOf = (file: string) => cli(['info', file, '--json']).json();
export const traceOf = (file: string) => cli(['trace', file, '--json']).json();
export const atlasOf = (file: string, frame = 0) =>
  cli(['atlas', file, '--frames', `${frame}`, '--json']).json().frames[0];

/** The elements of a unit or NAL unit of `traceOf`, in bitstream order. */
const elementsOf = (nodes: any[]): any[] =>
  nodes.flatMap((node) => (node.children ? elementsOf(node.children) : [node]));

/** Every element of a stream, with the frame of its NAL unit. */
export const allElements = (file: string): any[] =>
  traceOf(file).units.flatMap((unit: any) => [
    ...elementsOf(unit.syntax),
    ...unit.nals.flatMap(({ syntax, frame }: any) => elementsOf(syntax).map((element) => ({ ...element, frame }))),
  ]);
