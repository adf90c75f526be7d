import { ImageOff } from 'lucide-react';
import { memo, useEffect, useMemo, useReducer, useState, type ReactNode } from 'react';
import type { FrameMetadata } from '@shared/atlas/frame';
import { annotationsService } from '@shared/protocol/annotations';
import { displayService, type AtlasPictures } from '@shared/protocol/display';
import { describeAtlas } from '@shared/syntax/v3c/components';
import { BusyBar, EmptyState } from '../../components/empty-state';
import { useQuery } from '../../engine/use-query';
import { contributions } from '../../features/feature';
import { MATCH_COLOUR, useLitPatches } from '../../graphics/lit';
import { causeOf, NoFrame } from '../../graphics/no-frame';
import { legendOf } from '../../graphics/patch-categories';
import { PictureView } from '../../graphics/picture/picture-view';
import { useFrames } from '../../graphics/use-frames';
import { WithheldNotice } from '../../graphics/withheld';
import { useDrawnSelection } from '../../store/selection';
import { useStudio } from '../../store/studio';
import { useAnnotations } from '../annotations/store';
import { REGION_COLOUR } from './annotations';
import { blockLegend } from './block-lines';
import { BlockLoader, type LoadedBlocks } from './blocks';
import { layerOf } from './layers';
import { AXIS_LEGEND } from './overlays';
import { panesOf } from './panes';
import { choose, showsBlocks, useAtlasLook, useAtlasView } from './store';
import { AtlasToolbar } from './toolbar';

const FIRST_PREVIEW_WIDTH = 512;
const isWhole = ({ pictures }: AtlasPictures): boolean => pictures.every(({ wholeSize }) => !wholeSize);

const lacksGeometry = ({ vps, atlases }: FrameMetadata): boolean =>
  atlases.every(
    ({ atlasId, asps }) =>
      !describeAtlas(vps, atlasId).geometry && !asps.asps_miv_extension?.asme_patch_constant_depth_flag,
  );

interface Props {
  frame: AtlasPictures;
  onShownWidth(pixels: number): void;
}

const Atlases = memo(function Atlases({ frame, onShownWidth }: Props): ReactNode {
  const { metadata } = frame;
  const { choice, framing, depthRange, plane } = useAtlasView();
  const look = useAtlasLook();
  const selection = useDrawnSelection();
  const lit = useLitPatches(metadata);
  const isolated = useAnnotations((state) => state.isolated);
  const [blocks, setBlocks] = useState<LoadedBlocks>({});
  const { data: annotations } = useQuery(annotationsService.frame, { frame: metadata.index }, { isBackground: true });
  const videos =
    annotations?.frame === metadata.index && look.annotations.includes('annotated') ? annotations.videos : [];
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  useEffect(() => {
    const stops = contributions('atlasTool').map((tool) => tool.subscribe(redraw));
    return () => stops.forEach((stop) => stop());
  }, []);

  const { depthMap } = look;
  const layers = useMemo(
    () => frame.pictures.map((chosen) => layerOf(chosen, frame.metadata, { depthMap, depthRange, plane })),
    [frame, depthMap, depthRange, plane],
  );

  // A selection in an atlas or a video that is not shown brings that one up.
  const selectedAtlas = selection.patch?.atlas ?? selection.sample?.atlas;
  const selected = metadata.atlases.find(({ atlasId }) => atlasId === selectedAtlas)?.patches[
    selection.patch?.index ?? -1
  ];
  const isInAuxiliary = selected?.isAuxiliary;
  useEffect(() => {
    const { atlas, source } = useAtlasView.getState().choice;
    if (atlas !== undefined && selectedAtlas !== undefined && atlas !== selectedAtlas) choose({ atlas: selectedAtlas });
    if (isInAuxiliary !== undefined && source !== 'packed' && isInAuxiliary !== (source === 'auxiliary'))
      choose({ source: isInAuxiliary ? 'auxiliary' : 0 });
  }, [selectedAtlas, isInAuxiliary]);

  const atlases = metadata.atlases.filter(({ atlasId }) => frame.atlases.includes(atlasId));
  const showsPatches =
    choice.source !== 'packed' && look.overlays.some((overlay) => overlay === 'patches' || overlay === 'blocks');
  return (
    <>
      <AtlasToolbar metadata={metadata} layers={layers} />
      {showsBlocks(look) && (
        <BlockLoader ids={layers.flatMap(({ id, isDerived }) => (isDerived ? [] : id))} onChange={setBlocks} />
      )}
      <PictureView
        panes={panesOf(atlases, layers, { frame, look, selection, lit, isolated, blocks, videos })}
        framing={framing}
        onFrame={(next) => useAtlasView.setState({ framing: next })}
        onShownWidth={onShownWidth}
        focus={selected?.box}
        legend={[
          ...(showsPatches ? legendOf(metadata, look.property) : []),
          ...(look.overlays.includes('axes') ? AXIS_LEGEND : []),
          ...blockLegend(blocks.data?.pictures.flatMap((picture) => picture.blocks ?? []) ?? [], look),
          ...(videos.some(({ regions }) => regions.length > 0)
            ? [{ colour: REGION_COLOUR, title: 'annotated region' }]
            : []),
          ...(lit ? [{ colour: MATCH_COLOUR, title: 'matches the query' }] : []),
        ]}
        hasBlocks={showsBlocks(look)}
        overlay={<WithheldNotice annotations={annotations} frame={metadata.index} />}
        hint={lacksGeometry(metadata) ? 'The stream has no geometry video, and so no depth' : undefined}
      />
    </>
  );
});

export default function AtlasPanel(): ReactNode {
  const choice = useAtlasView((state) => state.choice);
  const [shownWidth, setShownWidth] = useState(FIRST_PREVIEW_WIDTH);
  // In powers of two, so that a small zoom or another frame size does not make the cached previews useless.
  const previewWidth = 2 ** Math.ceil(Math.log2(Math.max(1, shownWidth)));
  // Only whole pictures give the values of a sample.
  const isWatchingSample = useStudio(({ selection }) => selection.sample !== undefined);
  const preview = isWatchingSample ? undefined : { params: { previewWidth }, isWhole };
  const { data, error, isLoading } = useFrames(displayService.pictures, choice, preview);
  if (!data) return <NoFrame error={error} />;
  return (
    <>
      <BusyBar isBusy={isLoading} />
      {data.metadata.atlases.length > 0 ? (
        <Atlases frame={data} onShownWidth={setShownWidth} />
      ) : (
        <EmptyState icon={ImageOff} title="This frame has no atlas data">
          {data.findings.length > 0 ? causeOf(data.findings) : 'The Findings panel says what could not be read.'}
        </EmptyState>
      )}
    </>
  );
}
