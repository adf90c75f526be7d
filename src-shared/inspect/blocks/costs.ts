// Shares the bits of a frame's blocks among its patches, by the rule that docs/blocks.md states.
import type { AtlasFrame, FrameMetadata } from '../../atlas/frame';
import { sumOf } from '../../base/math';
import type { PointCloud } from '../../cloud/point-cloud';
import { describeAtlas } from '../../syntax/v3c/components';
import type { PictureBlocks } from '../../video/hevc/blocks';
import { CELL_LOG2, cellsAlong, MIXED, ownersOf, type Owners } from './owners';
import { nominalSidesOf, regionsOf, type Region, type Sides } from './regions';
import type { ByComponent, CodedBlocks, ComponentCost, CostComponent, CostGrid, FrameCosts } from './types';

/** For each of some patches or squares. */
class Sums {
  readonly bits: Float64Array;
  private readonly qps: Float64Array;
  private readonly samples: Float64Array;

  constructor(count: number) {
    [this.bits, this.qps, this.samples] = [new Float64Array(count), new Float64Array(count), new Float64Array(count)];
  }

  add(i: number, samples: number, bitsEach: number, qp: number): void {
    this.bits[i]! += samples * bitsEach;
    this.qps[i]! += samples * qp;
    this.samples[i]! += samples;
  }

  /** NaN without a sample. */
  meanQp(i: number): number {
    return this.qps[i]! / this.samples[i]!;
  }
}

/** One component of one atlas. */
interface Account {
  total: ComponentCost;
  patches: Sums;
  cells: Sums;
}

const nextCell = (place: number): number => ((place >> CELL_LOG2) + 1) << CELL_LOG2;

/** Spreads bits evenly over a rectangle of nominal samples. Gives the part that occupied ones took, if there are any. */
function spread(
  account: Account,
  owners: Owners,
  isAtlas: boolean,
  sides: Sides,
  bits: number,
  qp: number,
): number | undefined {
  const { patches, cells, width, height } = owners;
  const bitsEach = bits / ((sides[2] - sides[0]) * (sides[3] - sides[1]));
  const right = Math.min(sides[2], width);
  const bottom = Math.min(sides[3], height);
  let occupied = 0;
  for (let top = sides[1], endY = 0; top < bottom; top = endY) {
    endY = Math.min(bottom, nextCell(top));
    for (let left = sides[0], endX = 0; left < right; left = endX) {
      endX = Math.min(right, nextCell(left));
      const cell = (top >> CELL_LOG2) * cellsAlong(width) + (left >> CELL_LOG2);
      const owner = cells[cell]!;
      let count = owner < 0 ? 0 : (endX - left) * (endY - top);
      if (owner >= 0) account.patches.add(owner, count, bitsEach, qp);
      for (let y = top; owner === MIXED && y < endY; y++) {
        for (let at = y * width + left; at < y * width + endX; at++) {
          if (patches[at]! < 0) continue;
          account.patches.add(patches[at]!, 1, bitsEach, qp);
          count++;
        }
      }
      if (isAtlas) account.cells.add(cell, count, bitsEach, qp);
      occupied += count;
    }
  }
  return occupied > 0 ? occupied * bitsEach : undefined;
}

/** The bits for each luma sample of a coding block, with its part of its CTU's filter parameters. */
function densityOf({ coding, ctus, width, height }: PictureBlocks, i: number): number {
  const [column, row] = [Math.floor(coding.x[i]! / ctus.size), Math.floor(coding.y[i]! / ctus.size)];
  const area = Math.min(ctus.size, width - column * ctus.size) * Math.min(ctus.size, height - row * ctus.size);
  return coding.bits[i]! / coding.size[i]! ** 2 + ctus.filterBits[row * ctus.columns + column]! / area;
}

/** Gives the bits that lie in the region. */
function shareRegion(account: Account, owners: Owners, region: Region, { blocks, isHeld }: CodedBlocks): number {
  const { coding, window } = blocks!;
  const { box } = region;
  let inRegion = 0;
  for (let i = 0; i < coding.count; i++) {
    const [x, y, size] = [coding.x[i]! - window.x, coding.y[i]! - window.y, coding.size[i]!];
    const [left, right] = [Math.max(x, box.x), Math.min(x + size, box.x + box.width)];
    const [top, bottom] = [Math.max(y, box.y), Math.min(y + size, box.y + box.height)];
    if (left >= right || top >= bottom) continue;
    const bits = isHeld ? 0 : densityOf(blocks!, i) * (right - left) * (bottom - top);
    const sides = nominalSidesOf(region, [left, top, right, bottom]);
    const taken = spread(account, owners, !region.id.aux, sides, bits, coding.qp[i]!);
    account.total.patches += taken ?? 0;
    account.total.padding += bits - (taken ?? 0);
    if (taken === undefined) account.total.emptyBlocks += bits;
    inRegion += bits;
  }
  return inRegion;
}

const noCost = (): ComponentCost => ({ patches: 0, padding: 0, emptyBlocks: 0, headers: 0 });

function problemOf({ video, blocks, problem }: CodedBlocks): string | undefined {
  const cause = blocks?.ctus.slice.includes(-1) ? 'some of its blocks could not be read' : problem;
  return cause && `video ${video}: ${cause}`;
}

const componentOf = ({ id }: Region): CostComponent => id.component as CostComponent;

function byComponent<T>(accounts: Map<CostComponent, Account>, valueOf: (account: Account) => T): ByComponent<T> {
  const entries = [...accounts].map(([component, account]) => [component, valueOf(account)] as const);
  return Object.fromEntries(entries.filter(([, value]) => !Number.isNaN(value)));
}

interface FrameWork {
  metadata: FrameMetadata;
  /** With origins. */
  cloud: PointCloud;
  pictures: CodedBlocks[];
  hasGrids: boolean;
}

function shareAtlas(atlas: AtlasFrame, work: FrameWork, unread: Set<CostComponent>, costs: FrameCosts): void {
  const { metadata, cloud, pictures } = work;
  const owners = ownersOf(atlas, cloud, describeAtlas(metadata.vps, atlas.atlasId).geometry !== undefined);
  const accounts = new Map<CostComponent, Account>();
  const accountOf = (region: Region): Account => {
    const component = componentOf(region);
    const [total, cellCount] = [(costs.components[component] ??= noCost()), owners.cellPoints.length];
    if (!accounts.has(component))
      accounts.set(component, { total, patches: new Sums(atlas.patches.length), cells: new Sums(cellCount) });
    return accounts.get(component)!;
  };
  for (const coded of pictures.filter(({ id }) => id.atlas === atlas.atlasId)) {
    const regions = regionsOf(metadata, atlas, coded);
    if (regions.some((region) => unread.has(componentOf(region)))) continue;
    const inRegions = sumOf(regions, (region) =>
      shareRegion(accountOf(region), region.id.aux ? owners.auxiliary : owners.main, region, coded),
    );
    const inBlocks = coded.blocks!.bits.blocks + coded.blocks!.bits.filters;
    const area = sumOf(regions, ({ box }) => box.width * box.height);
    for (const region of coded.isHeld ? [] : regions) {
      const part = (region.box.width * region.box.height) / area;
      accountOf(region).total.padding += part * Math.max(0, inBlocks - inRegions);
      accountOf(region).total.headers += part * (coded.bitCount - inBlocks);
    }
  }
  for (const { index } of atlas.patches) {
    costs.patches.push({
      atlas: atlas.atlasId,
      patch: index,
      points: owners.points[index]!,
      bits: byComponent(accounts, ({ patches }) => patches.bits[index]!),
      qp: byComponent(accounts, ({ patches }) => patches.meanQp(index)),
    });
  }
  costs.grids?.push(gridOf(atlas, owners.cellPoints, accounts));
}

function gridOf(
  { atlasId, width, height }: AtlasFrame,
  points: Float32Array,
  accounts: Map<CostComponent, Account>,
): CostGrid {
  return {
    atlas: atlasId,
    cellSize: 2 ** CELL_LOG2,
    columns: cellsAlong(width),
    rows: cellsAlong(height),
    qp: byComponent(accounts, ({ cells }) => points.map((_, i) => cells.meanQp(i))),
    bitsPerPoint: byComponent(accounts, ({ cells }) =>
      points.map((count, i) => (count > 0 ? cells.bits[i]! / count : NaN)),
    ),
  };
}

/** Components that share a packed picture with one that is not known are not known either. */
function unreadComponents({ metadata, pictures }: FrameWork): Set<CostComponent> {
  const parts = pictures.map((coded) => {
    const atlas = metadata.atlases.find(({ atlasId }) => atlasId === coded.id.atlas);
    return { coded, components: atlas ? regionsOf(metadata, atlas, coded).map(componentOf) : [] };
  });
  const unread = new Set(parts.flatMap(({ coded, components }) => (problemOf(coded) ? components : [])));
  const isTouched = parts.some(
    ({ coded, components }) => coded.id.component === 'packed' && components.some((each) => unread.has(each)),
  );
  return isTouched ? new Set(parts.flatMap(({ components }) => components)) : unread;
}

/** The result has no findings. */
export function costsOf(work: FrameWork): FrameCosts {
  const { metadata, cloud, pictures, hasGrids } = work;
  const problems = [...new Set(pictures.flatMap((coded) => problemOf(coded) ?? []))];
  const costs: FrameCosts = {
    frame: metadata.index,
    points: cloud.count,
    components: {},
    patches: [],
    problems,
    findings: [],
  };
  if (hasGrids) costs.grids = [];
  const unread = unreadComponents(work);
  for (const atlas of metadata.atlases) shareAtlas(atlas, work, unread, costs);
  return costs;
}
