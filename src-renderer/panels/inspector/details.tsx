import type { ReactNode } from 'react';
import type { SyntaxAddress } from '@shared/base/findings';
import { addressKey } from '@shared/inspect/syntax-address';
import { rowTitle, valueText } from '@shared/inspect/syntax-text';
import { streamService } from '@shared/protocol/stream';
import { syntaxService } from '@shared/protocol/syntax';
import { ORIENTATIONS } from '@shared/syntax/atlas/patches';
import { formatCount, formatNumber, plural } from '../../components/format';
import { useQuery } from '../../engine/use-query';
import { showPanel } from '../../store/layout';
import { select } from '../../store/selection';
import { setFrame, useStudio } from '../../store/studio';
import { sentenceOf } from '../../store/toasts';
import { PATCH_TYPES } from '../patches/columns';
import { VIEW_FIELDS } from '../views/fields';
import { Facts, goToPatch, numbers, Section, SyntaxLink } from './parts';

export function SyntaxDetails({ address }: { address: SyntaxAddress }): ReactNode {
  const { data } = useQuery(syntaxService.details, { address });
  const current = useStudio((state) => state.frame);
  if (!data) return null;
  const { row, ancestors, explanation, bits } = data;
  const { kind, meaning, descriptor, min, max, bitOffset, bitCount } = row;
  const frame = [row, ...ancestors].find((each) => each.kind === 'nal')?.frame ?? row.frame;
  const isUnit = kind === 'unit' || kind === 'nal';
  const byte = Math.floor(bitOffset / 8);
  return (
    <Section title={rowTitle(row)} note={explanation?.clause}>
      {explanation && <p className="explanation">{sentenceOf(explanation.text)}</p>}
      <Facts
        facts={{
          Value: kind === 'element' && (
            <>
              <b>{valueText(row)}</b> {meaning}
            </>
          ),
          Content: (kind !== 'element' && meaning) || undefined,
          'Sent with':
            frame === undefined || frame === current ? (
              frame !== undefined && `this frame, ${frame}`
            ) : (
              <button className="link" title={`Frame ${current} is shown`} onClick={() => setFrame(frame)}>
                frame {frame}
              </button>
            ),
          Range:
            (min !== undefined || max !== undefined) &&
            (max === undefined ? `${min} or more` : `${min ?? 0} to ${max}`),
          Coding: descriptor === 'inferred' ? 'absent, so its value is inferred' : descriptor,
          Bits: bits ? `${bits}${bits.length < bitCount ? '…' : ''}` : undefined,
          Size: bitCount > 0 && (isUnit ? plural(bitCount / 8, 'byte') : plural(bitCount, 'bit')),
          Position: `bit ${formatCount(bitOffset)} (byte 0x${byte.toString(16).toUpperCase()}${bitOffset % 8 ? `, bit ${bitOffset % 8}` : ''})`,
          In: ancestors.length > 0 && (
            <span className="crumbs">
              {ancestors.map((ancestor) => (
                <button
                  key={addressKey(ancestor.address)}
                  className="link"
                  onClick={() => select({ syntax: ancestor.address })}
                >
                  {rowTitle(ancestor)}
                </button>
              ))}
            </span>
          ),
        }}
      />
    </Section>
  );
}

export function PatchDetails(at: { frame: number; atlas: number; index: number }): ReactNode {
  const { data: patch, params } = useQuery(streamService.patch, at);
  if (!patch) return null;
  const { box, miv, reference, predictedFrom, type } = patch;
  const isProjected = type === 'projected';
  return (
    <Section
      title={`Patch ${patch.index}`}
      note={`${patch.mode} ${PATCH_TYPES[type]} · frame ${params!.frame} · atlas ${patch.atlas} · tile ${patch.tileIndex}`}
    >
      <Facts
        facts={{
          [patch.isAuxiliary ? 'In the auxiliary video' : 'In the atlas']:
            `${box.width} × ${box.height} at ${box.x}, ${box.y}`,
          'Coded size': (patch.w !== box.width || patch.h !== box.height) && `${patch.w} × ${patch.h}`,
          'Offset u, v, d': type !== 'eom' && numbers([patch.offsetU, patch.offsetV, patch.offsetD]),
          'Depth range': isProjected && patch.rangeD,
          [miv ? 'View' : 'Projection plane']: isProjected && patch.projectionId,
          Orientation: isProjected && `${patch.orientation} (${ORIENTATIONS[patch.orientation]})`,
          'Level of detail': patch.lodX * patch.lodY > 1 && `${patch.lodX} × ${patch.lodY}`,
          'RAW points': patch.rawPointCount,
          'EOM points': patch.eom
            ?.map(({ patchIndex, pointCount }) => `${pointCount} of patch ${patchIndex}`)
            .join(', '),
          PLR: patch.plr
            ?.map(
              (modes, map) =>
                `map ${map}: ${!modes ? 'off' : modes.level === 'patch' ? `mode ${modes.mode}` : 'by block'}`,
            )
            .join(', '),
          Entity: miv?.entityId || undefined,
          'Occupancy threshold': miv?.depthOccThreshold,
          'Attribute offset': miv?.attributeOffset.some(Boolean) && numbers(miv.attributeOffset),
          'Margin u, v': miv && miv.marginU + miv.marginV > 0 && numbers([miv.marginU, miv.marginV]),
          Inpainted: miv?.isInpaint && 'yes',
          'Predicted from': predictedFrom ? (
            <button className="link" onClick={() => goToPatch(predictedFrom)}>
              patch {predictedFrom.index} of frame {predictedFrom.frame}
            </button>
          ) : (
            reference && `patch ${reference.patchIndex} of a frame that is not output`
          ),
          Size: plural(patch.bitCount, 'bit'),
          Syntax: <SyntaxLink address={patch.address} />,
        }}
      />
      <button className="link" onClick={() => showPanel('patch-track')}>
        Follow it through time
      </button>
    </Section>
  );
}

export function ViewDetails({ frame, id }: { frame: number; id: number }): ReactNode {
  const { data: views, params } = useQuery(streamService.views, { frame });
  const view = views?.find((each) => each.id === id);
  if (!views || !view) return null;
  const of = (...titles: string[]): string | undefined => {
    const values = titles.flatMap((title) => VIEW_FIELDS.find((field) => field.title === title)?.get(view) ?? []);
    return values.length > 0 ? values.map((value) => formatNumber(value)).join(', ') : undefined;
  };
  return (
    <Section
      title={`View ${id}`}
      note={`frame ${params!.frame} · ${view.projection} · ${view.width} × ${view.height}${view.isInpaint ? ' · inpainted' : ''}`}
    >
      <Facts
        facts={{
          Position: of('X', 'Y', 'Z'),
          'Yaw, pitch, roll': of('Yaw', 'Pitch', 'Roll'),
          'Quaternion xyzw': of('Qx', 'Qy', 'Qz', 'Qw'),
          'Focal length': of('Focal x', 'Focal y'),
          'Principal point': of('Centre x', 'Centre y'),
          'Longitude range': of('φ min', 'φ max'),
          'Latitude range': of('θ min', 'θ max'),
          'Size in the scene': of('Ortho w', 'Ortho h'),
          'Near, far': view.depth && `${of('Near', 'Far')} (${view.depth.law})`,
          'Occupancy threshold': of('Threshold'),
          'Pruned against':
            view.parents && (view.parents.map((parent) => `view ${views[parent]?.id}`).join(', ') || 'none: a root'),
          Syntax: Object.entries(view.addresses).map(
            ([part, address]) => address && <SyntaxLink key={part} address={address} />,
          ),
        }}
      />
    </Section>
  );
}
