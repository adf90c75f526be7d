// What a frame signals and MIV reconstruction cannot follow, or follows on a decision of ours.
import type { Finding } from '../base/findings';
import { isKnownMatrix } from '../nominal/colour';
import type { DecodedFrame } from '../nominal/decoded-frame';
import { describeAtlas } from '../syntax/v3c/components';
import { AttributeType } from '../syntax/v3c/video-information';
import type { MivAtlas } from './atlases';
import { upscalingMessageOf } from './geometry-scaling';
import { hasDepth, usedPatches } from './patches';

type Add = (severity: Finding['severity'], rule: string, message: string, place?: Partial<Finding>) => void;

const USED_ATTRIBUTES: number[] = [AttributeType.TEXTURE, AttributeType.TRANSPARENCY];
const UNSPECIFIED = 2;

/** Whether unpacking has taken the texture of an atlas as limited range, against the mark that A.4.1 asks of packed video. */
const isRangeOverruled = ({ metadata, videos }: DecodedFrame, atlas: number): boolean =>
  videos.some(
    ({ id, colour: { isFullRange, matrix = UNSPECIFIED } }) =>
      id.atlas === atlas &&
      id.component === 'packed' &&
      isFullRange &&
      matrix === UNSPECIFIED &&
      describeAtlas(metadata.vps, atlas).regions.some((region) => region.id.component === 'attribute'),
  );

/** Tools of V3C that would add or move points, and that no process of 23090-12 takes in. */
function ignoredTools({ metadata }: DecodedFrame, { frame }: MivAtlas): string[] {
  const { mapCount, hasAuxiliaryVideo, attributes } = describeAtlas(metadata.vps, frame.atlasId);
  const texture = attributes.find(({ type }) => type === AttributeType.TEXTURE);
  const tools = {
    [`${mapCount} maps`]: mapCount > 1,
    'auxiliary video': hasAuxiliaryVideo,
    'RAW patches': frame.patches.some(({ type }) => type === 'raw'),
    'EOM patches': frame.patches.some(({ type }) => type === 'eom'),
    'point local reconstruction': frame.asps.asps_plr_enabled_flag,
    'pixel deinterleaving': frame.asps.asps_pixel_deinterleaving_enabled_flag,
    'texture in several partitions': texture && texture.partitions.length > 1,
  };
  return Object.keys(tools).filter((name) => tools[name]);
}

function checkVideos(decoded: DecodedFrame, { frame, geometry, format }: MivAtlas, add: Add): void {
  const { atlasId, asps } = frame;
  const description = describeAtlas(decoded.metadata.vps, atlasId);
  const types = description.attributes.map(({ type }) => type);
  const unused = types.flatMap((type, i) => (USED_ATTRIBUTES.includes(type) && types.indexOf(type) === i ? [] : i));
  if (unused.length > 0)
    add(
      'note',
      'miv.attribute',
      `attribute ${unused.join(', ')} of atlas ${atlasId} is left out: points and views take one texture and one transparency`,
    );
  const components = [description.occupancy, description.geometry, ...description.attributes];
  const deepest = Math.max(...components.map((component) => component?.bitDepth ?? 0));
  if (deepest > 16)
    add(
      'warning',
      'unsupported.bit-depth',
      `atlas ${atlasId} has a nominal bit depth of ${deepest}, and at most 16 are reconstructed`,
    );
  if (!isKnownMatrix(format.colour))
    add(
      'warning',
      'unsupported.colour-matrix',
      `the texture of atlas ${atlasId} has matrix coefficients ${format.colour.matrix}; BT.709 is used`,
    );
  if (isRangeOverruled(decoded, atlasId))
    add(
      'note',
      'miv.packed-range',
      `the packed video of atlas ${atlasId} is marked as full range and names no matrix; its texture is taken as limited range`,
      { clause: 'MIV A.4.1' },
    );
  if (asps.asps_miv_2_extension?.asme_colorized_geometry_enabled_flag)
    add(
      'warning',
      'unsupported.colourized-geometry',
      `atlas ${atlasId} has colourized geometry, of which only the luma plane is used`,
    );
  const type = geometry?.upscaling && upscalingMessageOf(decoded.metadata, frame)?.payload.gup_type;
  if (type)
    add(
      'warning',
      'unsupported.upscaling',
      `atlas ${atlasId} asks for geometry upscaling of the reserved type ${type}; the default is used`,
      { clause: 'MIV F.3.5' },
    );
}

function checkAtlas(decoded: DecodedFrame, atlas: MivAtlas, add: Add): void {
  const { atlasId, asps, patches } = atlas.frame;
  const { common } = decoded.metadata;
  const ids = new Set(common?.views.map(({ id }) => id));
  const stray = common && patches.find(({ type, projectionId }) => type === 'projected' && !ids.has(projectionId));
  if (stray)
    add(
      'error',
      'miv.patch-view',
      `patch ${stray.index} names view ${stray.projectionId}, which is not among the views`,
      {
        ...stray.address,
        patch: stray.index,
      },
    );
  if (asps.asps_miv_extension?.asme_ancillary_atlas_flag)
    return add('note', 'miv.ancillary', `atlas ${atlasId} is ancillary, and is left out`);
  const tools = ignoredTools(decoded, atlas);
  if (tools.length > 0)
    add(
      'warning',
      'unsupported.miv-tool',
      `atlas ${atlasId} has ${tools.join(' and ')}, for which MIV has no process; only the first video of each component and the projected patches are used`,
      { clause: 'MIV A.4' },
    );
  checkVideos(decoded, atlas, add);
}

export function findingsOf(decoded: DecodedFrame, atlases: MivAtlas[]): Finding[] {
  const findings: Finding[] = [];
  const add: Add = (severity, rule, message, place) =>
    void findings.push({ severity, rule, message, frame: decoded.metadata.index, ...place });
  if (!decoded.metadata.common)
    add('error', 'view.none', 'no view parameters are in force, so no sample can be placed');
  for (const atlas of atlases)
    checkAtlas(decoded, atlas, (severity, rule, message, place) =>
      add(severity, rule, message, { ...place, atlas: atlas.frame.atlasId }),
    );
  const flat = atlases.filter((atlas) => usedPatches(atlas).some((patch) => !hasDepth(atlas, patch)));
  if (flat.length > 0) {
    const where =
      flat.length === atlases.length ? 'the frame' : `atlas ${flat.map(({ frame }) => frame.atlasId).join(', ')}`;
    add(
      'warning',
      'miv.no-depth',
      `${where} has no depth: its views can be shown, but give no points and no viewport`,
      { clause: 'MIV H.1.3' },
    );
  }
  for (const key of ['primaries', 'transfer'] as const) {
    const named = new Set(atlases.map(({ format }) => format.colour[key] ?? UNSPECIFIED));
    named.delete(UNSPECIFIED);
    if (named.size > 1)
      add(
        'warning',
        'unsupported.mixed-colour',
        `the textures of the atlases differ in their ${key} (${[...named].join(' and ')} of H.273), and are not converted`,
      );
  }
  return findings;
}
