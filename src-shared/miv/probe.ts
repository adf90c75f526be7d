import { patchAt } from '../atlas/block-to-patch';
import { toPatchPosition } from '../atlas/orientation';
import { clamp, toDigits } from '../base/math';
import type { HistoryStep, PointHistory, SampleHistory, SamplePosition } from '../cloud/history';
import type { ReconstructionOptions } from '../cloud/options';
import type { DecodedFrame } from '../nominal/decoded-frame';
import { alongAxes, CAMERA_AXES, describeAxes, type Axes } from '../space/axes';
import { isInside } from '../space/box';
import { toScene, unproject } from '../space/camera';
import { prepareFrame, type MivAtlas } from './atlases';
import { pointAxesOf } from './axes';
import { pictureToRgb } from './colour';
import { depthLaw } from './depth';
import { loadAtlas, type LoadedAtlas } from './loaded-atlas';
import { hasDepth, viewU, viewV, type ViewPatch } from './patches';
import { sampleAt } from './planes';
import { depthRangeOf, leastGeometryOf, levelBitDepth, scaledChroma } from './samples';

const short = (value: number): number => toDigits(value, 7);

function upscalingStep({ geometry, levels }: LoadedAtlas, x: number, y: number): HistoryStep[] {
  if (!geometry?.upscaling) return [];
  const { address, ...parameters } = geometry.upscaling;
  const coded = geometry.plane;
  const [repeated, upscaled] = [sampleAt(coded, x, y), sampleAt(levels, x, y)];
  return [
    {
      step: 'upscaling',
      text:
        repeated === upscaled
          ? `geometry ${repeated} is repeated from the smaller video`
          : `geometry ${repeated} lies on an edge, and is eroded to ${upscaled}`,
      clause: 'MIV H.5',
      values: { videoSample: [coded.columns[x]!, coded.rows[y]! / coded.width], repeated, upscaled, ...parameters },
      syntax: address && [address],
    },
  ];
}

function occupancyStep(
  atlas: LoadedAtlas,
  source: ViewPatch,
  x: number,
  y: number,
): [HistoryStep, isOccupied: boolean] {
  const step = { step: 'occupancy', clause: 'MIV H.2.2' };
  if (atlas.occupancy) {
    const { plane, threshold } = atlas.occupancy;
    const value = sampleAt(plane, x, y);
    const text = `occupancy ${value} is ${value > threshold ? '' : 'not '}above the threshold, ${threshold}`;
    return [{ ...step, text, values: { value, threshold } }, value > threshold];
  }
  if (!atlas.geometry?.holdsOccupancy)
    return [{ ...step, text: 'no occupancy is coded, so every sample of a patch is occupied', values: {} }, true];
  const [value, threshold] = [sampleAt(atlas.levels, x, y), leastGeometryOf(atlas, source)];
  const isOccupied = value >= threshold;
  const isOwn = source.patch.miv?.depthOccThreshold !== undefined;
  const address = isOwn ? source.patch.address : source.view.addresses.depth;
  const text = `geometry ${value} ${isOccupied ? 'reaches' : 'is below'} the ${isOwn ? 'patch' : 'view'}'s occupancy threshold, ${threshold}`;
  return [{ ...step, text, values: { value, threshold }, syntax: address && [address] }, isOccupied];
}

function colourOf(
  { texture, format }: MivAtlas,
  source: ViewPatch,
  x: number,
  y: number,
): { step: HistoryStep; rgb: PointHistory['colour'] } | undefined {
  if (!texture) return undefined;
  const { textureOffset, chromaScaling: scaling } = source;
  const { bitDepth, colour } = format;
  const decoded = texture.map((plane) => sampleAt(plane, x, y));
  const final = decoded.map((nominal, c) => {
    const value = clamp(nominal + textureOffset[c]!, 0, 2 ** bitDepth - 1);
    return scaling && c > 0 ? scaledChroma(scaling, c, value, bitDepth) : value;
  });
  const planes = final.map((value) => Uint16Array.of(value));
  const rgb = pictureToRgb({ width: 1, height: 1, bitDepth, chroma: '444', planes }, colour);
  const hasOffset = textureOffset.some((offset) => offset !== 0);
  const step: HistoryStep = {
    step: 'colour',
    text: `texture (${final.join(', ')}) gives RGB (${rgb.join(', ')})`,
    clause: 'MIV H.4',
    values: {
      decoded,
      ...(hasOffset && { offset: [...textureOffset] }),
      ...(scaling && { cbRange: [scaling.uMin, scaling.uMax], crRange: [scaling.vMin, scaling.vMax] }),
      texture: final,
    },
    syntax: hasOffset ? [source.patch.address] : undefined,
  };
  return { step, rgb: [rgb[0]!, rgb[1]!, rgb[2]!] };
}

function pointOf(atlas: LoadedAtlas, source: ViewPatch, x: number, y: number, u: number, v: number): PointHistory {
  const { view, patch } = source;
  const { occupancyThreshold: _, ...quantization } = view.depth!;
  const [geometry, range] = [sampleAt(atlas.levels, x, y), depthRangeOf(atlas, source)];
  const level = patch.offsetD + Math.min(geometry, range);
  const disparity = Math.fround(depthLaw(view.depth!, levelBitDepth(atlas))(level));
  const inCamera = unproject(view, [u, v, 1 / disparity]);
  const position = toScene(view, inCamera);
  const steps: HistoryStep[] = [
    {
      step: 'depth',
      text: `level ${level} of ${2 ** levelBitDepth(atlas) - 1} is a depth of ${short(1 / disparity)}`,
      clause: 'MIV H.2.3, H.2.4',
      values: {
        geometry,
        offsetD: patch.offsetD,
        rangeD: range,
        level,
        ...quantization,
        disparity: short(disparity),
        depth: short(1 / disparity),
      },
      syntax: [patch.address, ...(view.addresses.depth ? [view.addresses.depth] : [])],
    },
    {
      step: 'projection',
      text: `unprojected through the ${view.projection} camera of view ${view.id}`,
      clause: 'MIV H.2.5',
      values: { inCamera: inCamera.map(short) },
      syntax: [view.addresses.intrinsics],
    },
    {
      step: 'pose',
      text: "turned and moved by the view's pose",
      clause: 'MIV H.2.6',
      values: {
        rotation: view.rotation.map(short),
        cameraPosition: view.position.map(short),
        inScene: position.map(short),
      },
      syntax: [view.addresses.extrinsics],
    },
  ];
  return { position, map: 0, steps };
}

function inAxes(point: PointHistory, axes: Axes): PointHistory {
  if (describeAxes(axes) === describeAxes(CAMERA_AXES)) return point;
  const position = alongAxes(axes, point.position);
  const step: HistoryStep = {
    step: 'axes',
    text: `given in the axes of the VUI: ${describeAxes(axes)}`,
    clause: 'MIV H.2.1',
    values: { position: position.map(short) },
  };
  return { ...point, position, steps: [...point.steps, step] };
}

/** Adds to `history` step by step. Gives the reason if they end without a point. */
function follow(atlas: LoadedAtlas | undefined, axes: Axes, history: SampleHistory): string | undefined {
  const { x, y, steps } = history;
  if (!atlas) return `the frame has no atlas ${history.atlas}`;
  if (history.aux) return 'MIV has no auxiliary video';
  const { width, height, patches } = atlas.frame;
  const sample = { x, y, width: 1, height: 1 };
  if (!isInside(sample, { x: 0, y: 0, width, height })) return `it lies outside the atlas, which is ${width}×${height}`;

  const { blockSize } = atlas.blocks;
  const [block, patch] = [[Math.floor(x / blockSize), Math.floor(y / blockSize)], patches[patchAt(atlas.blocks, x, y)]];
  const text = `block (${block.join(', ')}) belongs to ${patch ? `patch ${patch.index}` : 'no patch'}`;
  steps.push({
    step: 'block',
    text,
    clause: 'V3C 9.2.6',
    values: { block, blockSize },
    syntax: patch && [patch.address],
  });
  if (!patch) return 'its block belongs to no patch';
  history.patch = patch.index;
  const source = atlas.patches[patch.index]!;
  if (typeof source === 'string') return source;
  if (!isInside(sample, patch.box)) return "it lies in a block of the patch, but outside the patch's rectangle";
  if (!isInside(sample, source.used)) return "it lies in the patch's margin";

  const inPatch = toPatchPosition(source.axes, x, y);
  const [u, v] = [viewU(patch, inPatch[0]), viewV(patch, inPatch[1])];
  steps.push({
    step: 'patch',
    text: `(${inPatch.join(', ')}) in the patch is (${u}, ${v}) in ${source.isInpaint ? 'inpainted ' : ''}view ${source.view.id}`,
    clause: 'MIV H.6',
    values: {
      view: source.view.id,
      orientation: patch.orientation,
      inPatch,
      offset: [patch.offsetU, patch.offsetV],
      lod: [patch.lodX, patch.lodY],
      inView: [u, v],
      entity: patch.miv?.entityId ?? 0,
    },
    syntax: [patch.address],
  });
  const [occupancy, isOccupied] = occupancyStep(atlas, source, x, y);
  steps.push(...upscalingStep(atlas, x, y), occupancy);
  if (!isOccupied) return 'it is not occupied';
  if (atlas.transparency) {
    const value = sampleAt(atlas.transparency.plane, x, y);
    const opacity = short(value / (2 ** atlas.transparency.bitDepth - 1));
    steps.push({
      step: 'transparency',
      text: `transparency ${value} is an opacity of ${opacity}`,
      clause: 'MIV H.9',
      values: { value, opacity },
    });
    if (value === 0) return 'it is fully transparent';
  }
  const colour = colourOf(atlas, source, x, y);
  if (!hasDepth(atlas, source)) {
    if (colour) steps.push(colour.step);
    return 'there is no depth for it';
  }
  const point = inAxes(pointOf(atlas, source, x, y, u, v), axes);
  history.points.push(colour ? { ...point, colour: colour.rgb, steps: [...point.steps, colour.step] } : point);
  return undefined;
}

/** What becomes of some atlas samples, step by step. */
export function probeMiv(
  decoded: DecodedFrame,
  at: SamplePosition[],
  options: ReconstructionOptions = {},
): SampleHistory[] {
  const asked = new Set(at.map(({ atlas }) => atlas));
  const atlases = prepareFrame(decoded, options).atlases.filter(({ frame }) => asked.has(frame.atlasId));
  const loaded = new Map(atlases.map((atlas) => [atlas.frame.atlasId, loadAtlas(atlas)]));
  const axes = pointAxesOf(decoded.metadata);
  return at.map((position) => {
    const history: SampleHistory = { ...position, steps: [], points: [] };
    const reason = follow(loaded.get(position.atlas), axes, history);
    return reason === undefined ? history : { ...history, reason };
  });
}
