import type { Codec } from '../syntax/video/codec';
import { nalRole } from '../syntax/video/nal-types';
import type { AccessUnit } from './access-units';
import { FORMAT_CHANGE } from './format';
import type { VideoFormat, VideoNal, VideoSegment } from './types';

/** A CRA picture is a closed point only if none of the pictures that follow it reaches back past it. */
export function splitAtClosedPoints(accessUnits: readonly AccessUnit[]): AccessUnit[][] {
  const open = new Set<AccessUnit | undefined>();
  let lastAccessPoint: AccessUnit | undefined;
  for (const accessUnit of accessUnits) {
    if (accessUnit.isRandomAccess) lastAccessPoint = accessUnit;
    const reachesBack =
      accessUnit.reachesBack || [...accessUnit.references].some((n) => n < (lastAccessPoint?.number ?? 0));
    if (reachesBack && !accessUnit.isSkipped) open.add(lastAccessPoint);
  }
  const runs: AccessUnit[][] = [];
  for (const accessUnit of accessUnits) {
    if (runs.length === 0 || (accessUnit.isRandomAccess && !open.has(accessUnit))) runs.push([]);
    runs.at(-1)!.push(accessUnit);
  }
  return runs;
}

/** Also those that are decoded and not output. */
export const inOutputOrder = (run: readonly AccessUnit[]): AccessUnit[] =>
  run.toSorted((a, b) => a.sequence - b.sequence || a.orderCount - b.orderCount);

function formatOfRun(run: readonly AccessUnit[]): VideoFormat {
  const { format } = run[0]!;
  const shapeOf = ({ width, height, bitDepth, chroma, codedSize, cropOffset }: VideoFormat): string =>
    JSON.stringify([width, height, bitDepth, chroma, codedSize, cropOffset]);
  const changes = run.some((other) => shapeOf(other.format) !== shapeOf(format));
  const undecodableTool = changes
    ? FORMAT_CHANGE
    : run.find((other) => other.format.undecodableTool)?.format.undecodableTool;
  return undecodableTool ? { ...format, undecodableTool } : format;
}

/** A decoder reads each kind of set with the help of the kinds before it. */
const SET_ORDER = ['VPS', 'SPS', 'PPS', 'APS'];

function nalsOfRun(run: readonly AccessUnit[], nals: readonly VideoNal[], codec: Codec): number[] {
  const rank = (index: number): number => SET_ORDER.indexOf(nalRole(codec, nals[index]!.type) ?? '');
  const own = run.flatMap((accessUnit) => accessUnit.nals.filter((index) => !accessUnit.isSkipped || rank(index) >= 0));
  const present = new Set(own);
  const borrowed = [...new Set(run.flatMap(({ needs }) => [...needs]))].filter(
    (index) => !present.has(index) && rank(index) >= 0,
  );
  if (borrowed.length === 0) return own;
  const isInFront = (index: number): boolean => index < run[0]!.firstSlice && rank(index) >= 0;
  const sets = [...borrowed, ...own.filter(isInFront)].sort((a, b) => rank(a) - rank(b) || a - b);
  return [...sets, ...own.filter((index) => !isInFront(index))];
}

export function segmentOf(
  run: readonly AccessUnit[],
  nals: readonly VideoNal[],
  codec: Codec,
): Omit<VideoSegment, 'firstPicture' | 'pictureCount'> {
  const first = run[0]!;
  const { accessUnit, typeName } = nals[first.firstSlice]!;
  return {
    format: formatOfRun(run),
    accessUnit,
    accessUnitCount: run.length,
    needsFreshDecoder: first.discardsPriorPictures || (first.startsSequence && !typeName.startsWith('IDR')),
    nals: nalsOfRun(run, nals, codec),
  };
}
