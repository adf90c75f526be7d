import { toPatchPosition } from '../atlas/orientation';
import { projectionName } from '../atlas/projection';
import type { SyntaxAddress } from '../base/findings';
import type { HistoryStep, PointHistory } from '../cloud/history';
import { POINT_TYPES } from '../cloud/point-cloud';
import { kernelArray } from '../kernels';
import { isFullRangeVpcc } from '../nominal/colour';
import type { Vec3 } from '../space/vector';
import { adaptationOf } from './adaptation';
import { valueAt } from './atlas-input';
import type { AtlasReconstruction } from './atlas-reconstruction';
import { coloursOf, isTexture } from './attribute-output';
import type { Attribute } from './attributes';
import { mayBeBoundary } from './cell-index';
import { Column } from './column';
import type { GeometrySmoothing, SmoothingTest } from './geometry-smoothing';
import type { PatchLayout } from './patch-layout';
import { plrModeAt } from './plr';
import { MAP_BITS, MOVED, sampleX, sampleY, typeOf, type Run } from './points';
import { mapCoordinates } from './projected-points';
import { attributeFilterOf, attributeTransformOf, geometryFilterOf } from './sei-parameters';
import type { VpccStage } from './stages';

const rounded = (value: number): number => Number(value.toFixed(4));
const listed = (values: number[]): string => `(${values.map(rounded).join(', ')})`;
const FORM_NAMES = { ycbcr: "Y'CbCr at 16 bits", rgb: 'RGB', plain: 'the value' };

/** Follows one point through a reconstruction, and words what it reads from there. */
export class PointRecorder {
  private smoothingTest: SmoothingTest | undefined;
  private readonly steps: HistoryStep[] = [];
  private readonly map: number;
  private readonly type: (typeof POINT_TYPES)[number];
  private readonly x: number;
  private readonly y: number;
  private lastPosition: Vec3;
  private readonly lastValues = new Map<Attribute, number[]>();

  constructor(
    private readonly state: AtlasReconstruction,
    private readonly run: Run,
    private readonly point: number,
  ) {
    const { kinds, samples } = state.points;
    this.map = kinds[point]! & MAP_BITS;
    this.type = POINT_TYPES[typeOf(kinds[point]!)]!;
    [this.x, this.y] = [sampleX(samples[point]!), sampleY(samples[point]!)];
    this.lastPosition = this.position();
    const layout = state.layouts.find(({ patch }) => patch === run.patch);
    if (layout) this.describeProjection(layout);
    else this.describeUnprojected();
    for (const attribute of state.attributes) this.describeAttribute(attribute);
  }

  beforeSmoothing(smoothing: GeometrySmoothing): void {
    if (mayBeBoundary(this.run)) this.smoothingTest = smoothing.test(this.point);
  }

  after(stage: VpccStage): void {
    const { atlas } = this.state.input;
    if (stage === 'geometrySmoothing') this.describeSmoothing();
    if (stage === 'adaptation') {
      const { anchor, scale, rotation, offset } = adaptationOf(atlas)!;
      const text = `Adaptation takes it from ${listed(this.lastPosition)} to ${listed(this.position())}`;
      this.steps.push({ step: 'adaptation', text, clause: 'V3C H.13', values: { anchor, scale, rotation, offset } });
    }
    this.lastPosition = this.position();
    for (const attribute of this.state.attributes) {
      if (stage === 'geometrySmoothing')
        this.describeChange(attribute, 'attribute transfer', 'V3C H.12.8', geometryFilterOf(atlas));
      if (stage === 'attributeSmoothing')
        this.describeChange(attribute, 'attribute smoothing', 'V3C H.12.3', attributeFilterOf(atlas, attribute.index));
      if (stage === 'attributeTransformation')
        this.describeChange(
          attribute,
          'attribute transformation',
          'V3C H.20.3.18',
          attributeTransformOf(atlas, attribute.index),
        );
    }
  }

  finish(): PointHistory {
    const history = { position: this.position(), map: this.map, steps: this.steps };
    const texture = this.state.attributes.find(isTexture);
    if (!texture) return history;
    const values = this.valuesOf(texture);
    const own = kernelArray('probed colour', Uint16Array, values.length);
    own.set(values);
    const colour = [...coloursOf({ ...texture, values: own }, 1)] as Vec3;
    const { matrix = 'not given' } = texture.colour;
    this.steps.push({
      step: 'colour',
      text: `Its colour is RGB ${listed(colour)}`,
      values: { from: values, rgb: colour, matrix, range: isFullRangeVpcc(texture.colour) ? 'full' : 'limited' },
    });
    return { ...history, colour };
  }

  private position(): Vec3 {
    return [...this.state.points.positions.subarray(3 * this.point, 3 * this.point + 3)] as Vec3;
  }

  private valuesOf({ values, dimension }: Attribute): number[] {
    return [...values.subarray(this.point * dimension, (this.point + 1) * dimension)];
  }

  private describeProjection(layout: PatchLayout): void {
    const { state, map, x, y, steps, lastPosition: position } = this;
    const { input } = state;
    const { patch, projection } = layout;
    const column = new Column(layout, state.points);
    column.moveTo(...toPatchPosition(layout.axes, x, y), x, y);
    const coordinates: number[] = [];
    mapCoordinates(column, input, coordinates);
    const geometry = input.geometry[map]!;
    const [coded, depth, predictor] = [
      geometry.samples[y * geometry.width + x]!,
      valueAt(geometry, x, y),
      input.description.mapPredictors[map],
    ];
    steps.push({
      step: 'depth',
      text: `Map ${map} has the sample ${coded}, which is depth ${depth}${predictor === undefined ? '' : ` behind map ${predictor}`}`,
      clause: 'V3C B.2.3',
      values: { map, sample: coded, depth },
    });
    const inPlane = [0, 0, 0];
    inPlane[projection.axisU] = layout.originU + column.u * patch.lodX;
    inPlane[projection.axisV] = layout.originV + column.v * patch.lodY;
    inPlane[projection.axisD] = coordinates[map]!;
    const plane = projectionName(patch.projectionId);
    const isTurnedHere = projection.turned && this.type === 'projected';
    steps.push({
      step: 'projection',
      text: `Projected along ${plane} it is at ${listed(inPlane)}${isTurnedHere ? `, and turned back at ${listed(position)}` : ''}`,
      clause: projection.turned ? 'V3C H.11.6' : 'V3C H.11.5',
      values: {
        plane,
        offset: [patch.offsetU, patch.offsetV, layout.originD],
        position: inPlane,
        ...(isTurnedHere && { turned: position }),
      },
      syntax: [patch.address],
    });
    if (this.type === 'plr') {
      const mode = plrModeAt(column, map, input.atlas);
      const text = `PLR mode ${mode} adds a point at ${listed(position)}`;
      steps.push({ step: 'PLR', text, clause: 'V3C H.11.2.4', values: { mode, position }, syntax: [patch.address] });
    } else if (this.type === 'interpolated') {
      const text = `Pixel deinterleaving adds a point ${(x + y) % 2 ? 'in front of' : 'behind'} that, at ${listed(position)}`;
      steps.push({ step: 'deinterleaving', text, clause: 'V3C H.11.2.3', values: { position } });
    }
  }

  private describeUnprojected(): void {
    const { run, lastPosition: position } = this;
    const { patch } = run;
    const number = this.point - run.start;
    const source = this.state.eomSources.get(run)?.[number];
    const offset = [patch.offsetU, patch.offsetV, patch.offsetD];
    const samples = position.map((value, axis) => value - offset[axis]!);
    const sample = source === undefined ? [] : [sampleX(source), sampleY(source)];
    const name = patch.type.toUpperCase();
    const cause =
      source === undefined
        ? `the samples ${listed(samples)} and the patch's offset`
        : `the code of sample ${listed(sample)}`;
    this.steps.push({
      step: name,
      text: `Point ${number} of ${name} patch ${patch.index} is at ${listed(position)}, from ${cause}`,
      clause: source === undefined ? 'V3C H.11.4' : 'V3C H.11.3',
      values: { number, position, ...(source === undefined ? { samples, offset } : { sample }) },
      syntax: [patch.address],
    });
  }

  private describeAttribute(attribute: Attribute): void {
    const value = this.valuesOf(attribute);
    this.lastValues.set(attribute, value);
    const isAdded = this.type === 'plr' || this.type === 'interpolated';
    const place = `sample (${this.x}, ${this.y}) of ${this.run.patch.isAuxiliary ? 'the auxiliary video' : `map ${this.map}`}`;
    this.steps.push({
      step: 'attribute',
      text: `Attribute ${attribute.index} (${attribute.type}) is ${FORM_NAMES[attribute.form]} ${listed(value)}, from ${isAdded ? 'the nearest points' : place}`,
      clause: isAdded ? 'V3C H.11.1' : 'V3C B.2.5',
      values: { attribute: attribute.index, value },
    });
  }

  private describeSmoothing(): void {
    const { state, smoothingTest: test, lastPosition: from } = this;
    const { address, ...filter } = geometryFilterOf(state.input.atlas)!;
    const isBoundary = mayBeBoundary(this.run) && !state.interior.has(this.x, this.y);
    const verdict = test
      ? 'it is close enough to the centroid round it'
      : isBoundary
        ? 'no other patch counts in the cells round it'
        : 'it is not a boundary point';
    const hasMoved = state.points.kinds[this.point]! & MOVED;
    this.steps.push({
      step: 'smoothing',
      text: hasMoved
        ? `Geometry smoothing moves it from ${listed(from)} to ${listed(this.position())}`
        : `Geometry smoothing leaves it: ${verdict}`,
      clause: 'V3C H.12.2',
      values: {
        ...filter,
        ...(test && { ...test, centroid: test.centroid.map(rounded), distance: rounded(test.distance) }),
        ...(hasMoved ? { from, to: this.position() } : {}),
      },
      syntax: [address],
    });
  }

  private describeChange(
    attribute: Attribute,
    step: string,
    clause: string,
    sei: { address: SyntaxAddress } | undefined,
  ): void {
    const [from, to] = [this.lastValues.get(attribute)!, this.valuesOf(attribute)];
    if (!sei || from.every((value, c) => value === to[c])) return;
    this.lastValues.set(attribute, to);
    const text = `Attribute ${attribute.index} changes from ${listed(from)} to ${listed(to)}`;
    this.steps.push({ step, text, clause, values: { from, to }, syntax: [sei.address] });
  }
}
