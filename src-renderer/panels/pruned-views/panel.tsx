import { ImageOff } from 'lucide-react';
import { useMemo, useRef, type ReactNode } from 'react';
import { toPatchPosition } from '@shared/atlas/orientation';
import type { View } from '@shared/atlas/view';
import type { SyntaxAddress } from '@shared/base/findings';
import { sourceOf, type ViewSheet } from '@shared/inspect/display/views';
import { annotationsService } from '@shared/protocol/annotations';
import { displayService, type ViewsFrame } from '@shared/protocol/display';
import { Select, Spacer, Toggle, Toolbar } from '../../components/controls';
import { BusyBar, EmptyState } from '../../components/empty-state';
import { useQuery } from '../../engine/use-query';
import type { ColourScale } from '../../graphics/colour-maps';
import { ScaleLegend } from '../../graphics/legend';
import { causeOf, NoFrame } from '../../graphics/no-frame';
import type { Framing } from '../../graphics/picture/framing';
import type { Pane } from '../../graphics/picture/pane';
import { PictureView } from '../../graphics/picture/picture-view';
import type { Raster } from '../../graphics/picture/raster';
import { useFrames } from '../../graphics/use-frames';
import { select, useDrawnSelection } from '../../store/selection';
import { streamState } from '../../store/stream-state';
import { useStudio } from '../../store/studio';
import { categoryColour } from '../../styles/palettes';
import { menuOf } from '../inspector/menu';
import { showSyntax } from '../inspector/parts';
import { assistanceAt, assistanceLayer, assistanceScale, drawAssistance } from './assistance';
import { boxInView, sampleInView, viewRaster } from './raster';

const VIEWS_PER_PAGE = 16;

/** `shown` is `page N` or `view ID`. */
const usePrunedViews = streamState<{
  shown: string;
  showsDepth: boolean;
  showsPatches: boolean;
  showsAssistance: boolean;
  framing?: Framing | undefined;
}>({ shown: 'page 0', showsDepth: false, showsPatches: true, showsAssistance: true });

function choicesOf(views: View[]): { key: string; title: string; views: View[] }[] {
  const pages = Array.from({ length: Math.ceil(views.length / VIEWS_PER_PAGE) }, (_, page) =>
    views.slice(page * VIEWS_PER_PAGE, (page + 1) * VIEWS_PER_PAGE),
  );
  return [
    ...pages.map((own, page) => ({
      key: `page ${page}`,
      title: pages.length > 1 ? `Views ${own[0]!.id} to ${own.at(-1)!.id}` : 'All views',
      views: own,
    })),
    ...views.map((view) => ({ key: `view ${view.id}`, title: `View ${view.id}`, views: [view] })),
  ];
}

function roleOf({ isInpaint, parents }: View, views: View[], sheets: ViewSheet[]): string {
  if (sheets.length === 0) return 'no samples';
  if (isInpaint) return 'inpainted';
  return parents?.length
    ? `pruned by ${parents.map((index) => views[index]?.id ?? '?').join(', ')}`
    : parents
      ? 'basic'
      : '';
}

function PrunedViews({ frame, views }: { frame: ViewsFrame; views: View[] }): ReactNode {
  const { shown, showsDepth, showsPatches, showsAssistance, framing } = usePrunedViews();
  const selection = useDrawnSelection();
  const source = frame.views;
  const choices = useMemo(() => choicesOf(views), [views]);
  const choice = choices.find(({ key }) => key === shown) ?? choices[0]!;
  const scale = useMemo(
    (): ColourScale | undefined =>
      showsDepth && source.disparities
        ? { map: 'viridis', min: source.disparities[0], max: source.disparities[2] }
        : undefined,
    [showsDepth, source],
  );
  const pictures = useMemo(
    () =>
      choice.views.map((view) => {
        const sheets = source.sheets.filter((sheet) => sheet.view === view.id);
        return { view, sheets, raster: viewRaster(source, sheets, view, scale) };
      }),
    [choice, source, scale],
  );
  const { data, params } = useQuery(annotationsService.assistance, { frame: frame.metadata.index });
  const assistance = params?.frame === frame.metadata.index && data?.length ? data : undefined;
  const assistedScale = useMemo(
    () => showsAssistance && assistance && assistanceScale(assistance),
    [assistance, showsAssistance],
  );
  const assistedLayers = useMemo(
    () => new Map(assistedScale ? assistance!.map((each) => [each, assistanceLayer(each, assistedScale)]) : []),
    [assistance, assistedScale],
  );
  const lastPick = useRef<SyntaxAddress>(undefined);
  const chosen = source.sheets.find(
    ({ atlas, patch }) => atlas === selection.patch?.atlas && patch === selection.patch.index,
  );

  function paneOf({ view, sheets, raster }: { view: View; sheets: ViewSheet[]; raster: Raster }): Pane {
    const own = chosen?.view === view.id ? chosen : undefined;
    const inSheet = own && selection.sample && toPatchPosition(own.axes, selection.sample.x, selection.sample.y);
    const sourceAt = (at: { x: number; y: number }) => sourceOf(source, sampleInView(source, sheets, at) ?? -1);
    const assisted = showsAssistance ? assistance?.find(({ index }) => views[index] === view) : undefined;
    const assistedLayer = assisted && assistedLayers.get(assisted);
    return {
      key: String(view.id),
      title: `View ${view.id}`,
      details: <span className="muted">{roleOf(view, views, sheets)}</span>,
      width: view.width,
      height: view.height,
      layers: [{ raster }, ...(assistedLayer ? [assistedLayer] : [])],
      overlay(painter) {
        if (assisted) drawAssistance(painter, assisted, view);
        for (const sheet of showsPatches ? sheets : [])
          painter.outline(boxInView(sheet), { colour: categoryColour(sheet.patch) });
        if (own || selection.view === view.id)
          painter.highlight(own ? boxInView(own) : { x: 0, y: 0, width: view.width, height: view.height });
      },
      picked: inSheet && { x: own.u - 0.5 + inSheet[0] * own.lodX, y: own.v - 0.5 + inSheet[1] * own.lodY },
      onPick(at) {
        lastPick.current = assisted && assistanceAt(assisted, view, at)?.address;
        select(sourceAt(at) ?? { view: view.id });
      },
      menu() {
        const address = assisted && lastPick.current;
        const item = address && { title: 'Show the Geometry Assistance Here', run: () => showSyntax(address) };
        return [...menuOf(), ...(item ? [item] : [])];
      },
      describe(at) {
        const patch = sourceAt(at)?.patch;
        return Object.entries(patch ? { atlas: patch.atlas, patch: patch.index } : { 'pruned away': '' });
      },
      describeBlock(at) {
        const block = assisted && assistanceAt(assisted, view, at);
        const name = block?.isSkipped ? 'skipped, keeps the range' : 'range';
        return [block ? [name, block.range?.join(' to ') ?? 'unknown'] : ['no assistance', '']];
      },
    };
  }

  return (
    <>
      <Toolbar>
        <Select
          label="Views shown"
          value={choice.key}
          options={choices.map(({ key, title }) => [key, title])}
          onChange={(key) => usePrunedViews.setState({ shown: key, framing: undefined })}
        />
        <Toggle
          label="Depth"
          title={source.disparities ? 'Show depth in place of texture' : 'The frame has no depth'}
          disabled={!source.disparities}
          value={scale !== undefined}
          onChange={(value) => usePrunedViews.setState({ showsDepth: value })}
        />
        <Toggle
          label="Patches"
          title="Outline the patches"
          value={showsPatches}
          onChange={(value) => usePrunedViews.setState({ showsPatches: value })}
        />
        {assistance && (
          <Toggle
            label="Assistance"
            title="Show the ranges of geometry that the stream suggests to a depth estimator"
            value={showsAssistance}
            onChange={(value) => usePrunedViews.setState({ showsAssistance: value })}
          />
        )}
        <Spacer />
        {assistedScale && <ScaleLegend scale={assistedScale} unit="mid-range" />}
        {scale && <ScaleLegend scale={{ ...scale, min: 1 / scale.min, max: 1 / scale.max }} unit="away" />}
      </Toolbar>
      <PictureView
        panes={pictures.map(paneOf)}
        framing={framing}
        onFrame={(next) => usePrunedViews.setState({ framing: next })}
        hasBlocks={showsAssistance && assistance !== undefined}
        focus={chosen && boxInView(chosen)}
      />
    </>
  );
}

export default function PrunedViewsPanel(): ReactNode {
  const { data, error, isLoading } = useFrames(displayService.views, {
    options: useStudio((state) => state.reconstruction),
  });
  if (!data) return <NoFrame error={error} />;
  const views = data.metadata.common?.views ?? [];
  return (
    <>
      <BusyBar isBusy={isLoading} />
      {views.length > 0 ? (
        <PrunedViews frame={data} views={views} />
      ) : (
        <EmptyState icon={ImageOff} title="This frame has no views">
          {causeOf(data.findings)}
        </EmptyState>
      )}
    </>
  );
}
