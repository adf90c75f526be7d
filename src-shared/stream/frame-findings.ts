// Which of a group's findings bear on one frame, so that whoever takes the frame learns of them.
import { isForReconstruction } from '../atlas/activity';
import type { AtlasData, CommonAtlasData } from '../atlas/decode';
import type { AtlasFrame, CodedFrame, FrameMetadata } from '../atlas/frame';
import type { Finding } from '../base/findings';
import type { Group } from './group';
import { videoFindings } from './group-findings';

const isTold = ({ severity }: Finding): boolean => severity !== 'note';

/**
 * A fault in a tile bears on its frame, and on the later frames of its sequence that are predicted. A fault in a
 * parameter set, an SEI message or a common atlas frame bears on all from there on. One that belongs to no frame, as
 * in a tile header, may have shifted any.
 */
function faultsAt(data: AtlasData | CommonAtlasData, frame: CodedFrame | AtlasFrame | undefined): Finding[] {
  const faults = data.findings.filter(isTold);
  if (faults.length === 0 || !frame) return faults;
  const nals = new Map(data.nals.map((parsed) => [`${parsed.unit} ${parsed.nal}`, parsed]));
  const sequenceOf = (decodeIndex: number) => ('accessUnits' in data ? data.accessUnits[decodeIndex]?.sequence : 0);
  const isPredicted = 'tiles' in frame && frame.tiles.some(({ type }) => type !== 'I');
  return faults.filter(({ unit, nal }) => {
    const { decodeIndex, value } = nals.get(`${unit} ${nal}`) ?? {};
    const tile = value?.atlas_tile_layer_rbsp;
    if (decodeIndex === undefined || decodeIndex === frame.decodeIndex || (tile && !tile.atlas_tile_data_unit))
      return true;
    if (decodeIndex > frame.decodeIndex) return false;
    return !tile || (isPredicted && sequenceOf(decodeIndex) === sequenceOf(frame.decodeIndex));
  });
}

function omissionsOf(group: Group, { index, atlases }: FrameMetadata): Finding[] {
  return [...group.atlases.keys()].flatMap((atlas): Finding[] => {
    const frame = atlases.find(({ atlasId }) => atlasId === atlas);
    const place = { rule: 'frame.omitted', atlas, frame: index };
    const omitted = (severity: Finding['severity'], clause: string, cause: string): Finding[] => [
      { severity, clause, ...place, message: `atlas ${atlas} gives no points: ${cause}` },
    ];
    if (!frame) {
      return group.hasHiddenFrame(atlas, index)
        ? omitted('note', 'V3C 8.4.6.11', 'its frame is not for output')
        : omitted('warning', 'V3C 9.2.1', 'it has no atlas frame at the time of these pictures');
    }
    if (!isForReconstruction(frame)) return omitted('note', 'V3C F.3.6', 'its frame has the no reconstruction message');
    return frame.tiles.flatMap(({ id, type }): Finding[] => {
      const message = `the frame has no data for tile ${id}, whose points are left out`;
      return type ? [] : [{ severity: 'warning', clause: 'V3C 8.4.6.2.2', ...place, rule: 'tile.missing', message }];
    });
  });
}

export function frameFindings(group: Group, metadata: FrameMetadata): Finding[] {
  const { common } = group;
  const ofAtlases = [...group.atlases].flatMap(([id, data]) =>
    faultsAt(
      data,
      metadata.atlases.find(({ atlasId }) => atlasId === id),
    ),
  );
  const ofVideos = videoFindings(group).filter(
    (finding) => isTold(finding) && (finding.frame ?? metadata.index) === metadata.index,
  );
  return [
    ...ofAtlases,
    ...(common ? faultsAt(common, metadata.common) : []),
    ...ofVideos,
    ...omissionsOf(group, metadata),
  ];
}
