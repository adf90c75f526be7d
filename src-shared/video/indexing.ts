import type { ByteSource } from '../base/byte-source';
import type { Finding } from '../base/findings';
import { sumOf } from '../base/math';
import type { UnitEntry } from '../syntax/v3c/unit';
import type { Codec } from '../syntax/video/codec';
import { nalRole } from '../syntax/video/nal-types';
import { AccessUnitBuilder, type AccessUnit } from './access-units';
import { LENGTH_BYTES } from './annexb';
import { intraEntriesOf } from './intra-entries';
import { nalsOfUnit } from './nals';
import { VideoReader } from './reader';
import { inOutputOrder, segmentOf, splitAtClosedPoints } from './segments';
import { noteSei } from './sei';
import type { CodedPicture, VideoIndex } from './types';

/** One lost parameter set is a fault in every slice; past this many, the faults are only counted. */
const MOST_FINDINGS = 50;

function addPicture(index: VideoIndex, source: ByteSource, accessUnit: AccessUnit): void {
  const { orderCount, sequence, type, isRandomAccess, firstSlice, sps, qps, referenceLists } = accessUnit;
  const picture: CodedPicture = { orderCount, sequence, type, isRandomAccess, byteLength: 0, firstSlice };
  if (qps.length > 0) picture.qp = sumOf(qps) / qps.length;
  if (referenceLists) picture.referenceLists = referenceLists;
  index.accessUnits[accessUnit.number]!.picture = index.pictures.length;
  for (const number of accessUnit.nals) {
    const nal = index.nals[number]!;
    nal.picture = index.pictures.length;
    picture.byteLength += LENGTH_BYTES + nal.byteLength;
    if (nalRole(index.codec, nal.type)?.endsWith('SEI')) noteSei(picture, source, index.codec, sps.body, nal, number);
  }
  index.pictures.push(picture);
}

/** A NAL unit that is in no access unit gets the number of the one before it. */
function numberAccessUnits({ nals, codec }: VideoIndex, accessUnits: readonly AccessUnit[]): void {
  accessUnits.forEach((accessUnit, number) => {
    for (const nal of accessUnit.nals.map((index) => nals[index]!)) {
      nal.accessUnit = number;
      if (nalRole(codec, nal.type)?.endsWith('SEI')) nal.needs = [accessUnit.sps.index];
    }
  });
  nals.forEach((nal, i) => (nal.accessUnit ||= nals[i - 1]?.accessUnit ?? 0));
}

/** Indexes the video in the units of one sub-bitstream, from its headers alone. A fault becomes a finding. */
export function indexVideo(source: ByteSource, units: readonly UnitEntry[], codec: Codec): VideoIndex {
  const index: VideoIndex = {
    codec,
    nals: [],
    pictures: [],
    accessUnits: [],
    segments: [],
    higherLayers: [],
    tools: [],
    findings: [],
  };
  let findingCount = 0;
  const report = (finding: Finding): void => void (++findingCount <= MOST_FINDINGS && index.findings.push(finding));
  const builder = new AccessUnitBuilder(new VideoReader(source, codec), report);
  for (const unit of units) {
    for (const [nal, header, isCut] of nalsOfUnit(source, unit, codec, report))
      builder.add(nal, index.nals.push(nal) - 1, header, isCut);
  }
  builder.endPicture();
  index.tools = [...builder.tools.values()];
  index.higherLayers = [...builder.higherLayers].map(([layer, nal]) => ({ layer, nal }));
  index.accessUnits = builder.accessUnits.map(({ orderCount, slices, references, fault }) => ({
    orderCount,
    slices,
    references: [...references],
    ...(fault && { fault }),
  }));
  let rank = 0;
  numberAccessUnits(index, builder.accessUnits);
  for (const run of splitAtClosedPoints(builder.accessUnits)) {
    const firstPicture = index.pictures.length;
    for (const accessUnit of inOutputOrder(run)) {
      if (!accessUnit.isSkipped) index.accessUnits[accessUnit.number]!.rank = rank++;
      if (accessUnit.isOutput) addPicture(index, source, accessUnit);
    }
    for (const { number } of intraEntriesOf(run)) index.accessUnits[number]!.isIntraEntry = true;
    const pictureCount = index.pictures.length - firstPicture;
    if (pictureCount > 0) index.segments.push({ firstPicture, pictureCount, ...segmentOf(run, index.nals, codec) });
  }
  if (findingCount > MOST_FINDINGS) {
    const message = `${findingCount - MOST_FINDINGS} more faults in this video are not listed`;
    index.findings.push({ severity: 'note', rule: 'video.more-faults', message, unit: units[0]!.index });
  }
  return index;
}
