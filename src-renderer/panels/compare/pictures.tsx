import { ImageOff } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { describeFormat } from '@shared/compare/metrics/picture-metrics';
import { compareService, type ComparedPictures, type CompareSetting } from '@shared/protocol/compare';
import type { Toolset } from '@shared/toolsets';
import { planeSize, type Picture } from '@shared/video/picture';
import { Select, Spacer, Toolbar } from '../../components/controls';
import { BusyBar, EmptyState, Pending } from '../../components/empty-state';
import { plural } from '../../components/format';
import type { ColourScale } from '../../graphics/colour-maps';
import { Notice, ScaleLegend } from '../../graphics/legend';
import { PictureView, type GroupedPane } from '../../graphics/picture/picture-view';
import { colourRaster, planeNames, scalarRaster, type Raster } from '../../graphics/picture/raster';
import { useFrames } from '../../graphics/use-frames';
import { useStudio } from '../../store/studio';
import { FlickerControls } from './flicker';
import { Notes, psnrText } from './parts';
import { useCompare } from './store';

const labelled = (raster: Raster, side: string): Raster => ({
  ...raster,
  read: (x, y) => raster.read(x, y).map(({ label, value }) => ({ label: label ? `${side} ${label}` : side, value })),
});

function largestOf({ planes: [luma] }: Picture): number {
  let largest = 1;
  for (let at = 0; at < luma!.length; at++) if (luma![at]! > largest) largest = luma![at]!;
  return largest;
}

/** Occupancy and depth use a small part of their range, so their greys are stretched, alike for both. */
function rastersOf({ pictures, name = '', colour }: ComparedPictures, toolset: Toolset): Raster[] {
  const both = pictures ? [pictures.a, pictures.b] : [];
  const scale =
    /occupancy|geometry/.test(name) && ({ map: 'grey', min: 0, max: Math.max(...both.map(largestOf)) } as const);
  return both.map((picture, i) =>
    labelled(
      scale ? scalarRaster(picture.planes[0]!, picture, scale, '') : colourRaster(picture, colour, toolset),
      'AB'[i]!,
    ),
  );
}

function differenceOf(
  { pictures, planes }: ComparedPictures,
  plane: number,
): { raster: Raster; scale: ColourScale } | undefined {
  if (!pictures || !planes) return undefined;
  const [ours, theirs] = [pictures.a.planes[plane]!, pictures.b.planes[plane]!];
  const values = new Int32Array(ours.length);
  for (let at = 0; at < values.length; at++) values[at] = theirs[at]! - ours[at]!;
  const reach = planes[plane]!.largest || 1;
  const scale = { map: 'diverging', min: -reach, max: reach } as const;
  return { raster: scalarRaster(values, planeSize(pictures.a, plane), scale, 'B−A'), scale };
}

function Shown({ data }: { data: ComparedPictures }): ReactNode {
  const { pictures, planes } = data;
  const toolset = useStudio((state) => state.stream?.toolset ?? 'unknown');
  const { framing, picked, flicker, side } = useCompare();
  const plane = useCompare((state) => Math.min(state.plane, (pictures?.a.planes.length ?? 1) - 1));
  const rasters = useMemo(() => rastersOf(data, toolset), [data, toolset]);
  const difference = useMemo(() => differenceOf(data, plane), [data, plane]);
  const figures = planes?.[plane];

  const paneOf = (
    title: string,
    { width, height }: Picture,
    raster: Raster | undefined,
    more: Partial<GroupedPane>,
  ): GroupedPane => ({
    ...{ key: title, title, width, height, picked, group: planes && 0 },
    layers: raster ? [{ raster }] : [],
    onPick: (at) => useCompare.setState({ picked: at }),
    ...more,
  });
  const [shown, turn] = [pictures?.[side], side === 'a' ? 0 : 1];
  const inTurn = shown && [paneOf('AB'[turn]!, shown, rasters[turn], { key: 'flicker' })];
  const beside = pictures && [
    ...[pictures.a, pictures.b].map((picture, i) =>
      paneOf('AB'[i]!, picture, rasters[i], { details: <span className="muted">{describeFormat(picture)}</span> }),
    ),
    paneOf('B − A', pictures.a, difference?.raster, {
      details: difference && <ScaleLegend scale={difference.scale} />,
      notice: !difference && <Notice title="No difference picture">The formats are not the same.</Notice>,
    }),
  ];
  const panes = flicker ? inTurn : beside;

  return (
    <>
      <Toolbar>
        <Select
          label="Picture"
          value={data.name ?? ''}
          options={data.names.map((name) => [name, name])}
          onChange={(picture) => useCompare.setState({ picture, picked: undefined, framing: undefined })}
        />
        {pictures && planes && planes.length > 1 && (
          <Select
            label="Plane of the difference"
            value={plane}
            options={planeNames(pictures.a, data.colour, toolset).map((name, i) => [
              i,
              planes[i]!.differing > 0 ? `${name} ≠` : name,
            ])}
            onChange={(value) => useCompare.setState({ plane: value })}
          />
        )}
        <FlickerControls />
        <Spacer />
        {figures && (
          <span role="status">
            {figures.differing === 0
              ? 'No sample of this plane differs'
              : `${plural(figures.differing, 'sample differs', 'samples differ')} · PSNR ${psnrText(figures.psnr)} dB`}
            {figures.differing > 0 && figures.weighted && ` · WS-PSNR ${psnrText(figures.weighted.psnr)} dB`}
          </span>
        )}
      </Toolbar>
      {panes ? (
        <PictureView
          panes={panes}
          framing={framing}
          onFrame={(next) => useCompare.setState({ framing: next })}
          hint="Point at a sample to read it in both"
        />
      ) : (
        <EmptyState icon={ImageOff} title="There is no pair of pictures to show" />
      )}
      <Notes notes={data.notes} />
    </>
  );
}

export function Pictures({ setting }: { setting: CompareSetting }): ReactNode {
  const { data, error, isLoading } = useFrames(compareService.pictures, {
    ...setting,
    name: useCompare((state) => state.picture),
  });
  if (!data) return <Pending query={{ error }} />;
  return (
    <>
      <BusyBar isBusy={isLoading} />
      <Shown data={data} />
    </>
  );
}
