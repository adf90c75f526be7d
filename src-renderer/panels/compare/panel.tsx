import './compare.css';
import { ArrowLeftRight, GitCompareArrows, RefreshCw, X } from 'lucide-react';
import { useEffect, type ComponentType, type ReactNode } from 'react';
import { compareService, type CompareSetting, type OtherDescription } from '@shared/protocol/compare';
import { Button, IconButton, Toggle, Toolbar } from '../../components/controls';
import { EmptyState, Pending } from '../../components/empty-state';
import { useQuery } from '../../engine/use-query';
import { useStudio } from '../../store/studio';
import { tabTitle, useTabs } from '../../store/tabs';
import { reportError } from '../../store/toasts';
import { Clouds } from './clouds';
import { Metrics } from './metrics';
import { Patches } from './patches';
import { Pictures } from './pictures';
import { chooseOther, compareWith, readAgain, swap, useCompare, type Tab } from './store';
import { Summary } from './summary';
import { Syntax } from './syntax';

interface TabDescription {
  title: string;
  hint: string;
  Content: ComponentType<{ setting: CompareSetting }>;
  suits(other: OtherDescription): boolean;
}

const TABS: Record<Tab, TabDescription> = {
  summary: {
    title: 'Summary',
    hint: 'Where A and B part',
    Content: Summary,
    suits: (other) => other.hasVideos || other.hasClouds,
  },
  syntax: { title: 'Syntax', hint: 'Both trees, aligned', Content: Syntax, suits: (other) => other.hasSyntax },
  pictures: {
    title: 'Pictures',
    hint: 'Pictures and their difference',
    Content: Pictures,
    suits: (other) => other.hasVideos || other.hasViews,
  },
  clouds: { title: 'Clouds', hint: 'Both clouds, with one camera', Content: Clouds, suits: (other) => other.hasClouds },
  patches: {
    title: 'Patches',
    hint: "The errors of A's points, on its atlas and by patch",
    Content: Patches,
    suits: (other) => other.hasClouds,
  },
  metrics: { title: 'Metrics', hint: 'PSNR of every frame', Content: Metrics, suits: () => true },
};

function Invitation(): ReactNode {
  const { id, isEdited } = useStudio((state) => state.stream) ?? {};
  const others = useTabs().tabs.filter((tab) => tab.id !== id);
  return (
    <EmptyState icon={GitCompareArrows} title="Compare this stream with something else">
      <p>Another stream, another decoder's PLY or YUV files, or the source.</p>
      <div className="compare-choices">
        {others.map((tab) => (
          <Button key={tab.id} title={tab.path} onClick={() => compareWith({ tab: tab.id })}>
            {tabTitle(tab)}
          </Button>
        ))}
        <Button onClick={() => chooseOther('open').catch(reportError)}>Choose a file…</Button>
        <Button onClick={() => chooseOther('folder').catch(reportError)}>Choose a folder…</Button>
        {isEdited && <Button onClick={() => compareWith('original')}>The unedited stream</Button>}
      </div>
    </EmptyState>
  );
}

const WhichVideo = ({ videos }: { videos: string[] }): ReactNode => (
  <EmptyState title="Which video does the file hold?">
    <div className="compare-choices">
      {videos.map((video) => (
        <Button key={video} onClick={() => useCompare.setState({ video })}>
          {video}
        </Button>
      ))}
    </div>
  </EmptyState>
);

function Comparing({ setting }: { setting: CompareSetting }): ReactNode {
  const query = useQuery(compareService.describe, setting);
  const chosen = useCompare((state) => state.tab);
  const other = query.data?.other;
  const tabs = (Object.keys(TABS) as Tab[]).filter((tab) => other && TABS[tab].suits(other));
  const tab = tabs.includes(chosen) ? chosen : tabs[0];
  const shown = tab && TABS[tab];
  const canSwap = setting.other !== 'original' && (other?.hasSyntax ?? false);
  useEffect(() => useCompare.setState({ canSwap }), [canSwap]);
  return (
    <>
      <Toolbar>
        {tabs.map((each) => (
          <Toggle
            key={each}
            label={TABS[each].title}
            title={TABS[each].hint}
            value={each === tab}
            onChange={() => useCompare.setState({ tab: each })}
          />
        ))}
        <span
          className="compare-other ellipsis muted"
          title={setting.other !== 'original' && 'path' in setting.other ? setting.other.path : other?.name}
        >
          {other && `B: ${other.name}`}
        </span>
        {canSwap && (
          <IconButton icon={ArrowLeftRight} title="Swap A and B (Shift+X)" onClick={() => swap().catch(reportError)} />
        )}
        <IconButton icon={RefreshCw} title="Read B again" onClick={readAgain} />
        <IconButton icon={X} title="Stop comparing" onClick={() => compareWith(undefined)} />
      </Toolbar>
      {shown ? (
        <shown.Content setting={setting} />
      ) : query.data?.videos ? (
        <WhichVideo videos={query.data.videos} />
      ) : (
        <Pending query={query} />
      )}
    </>
  );
}

export default function ComparePanel(): ReactNode {
  const choice = useCompare((state) => state.other);
  const { tabs } = useTabs();
  const tab = typeof choice === 'object' && 'tab' in choice ? tabs.find(({ id }) => id === choice.tab) : undefined;
  const other = typeof choice === 'object' && 'tab' in choice ? tab && { tab: tab.id, revision: tab.revision } : choice;
  const version = useCompare((state) => state.version);
  const firstFrame = useCompare((state) => state.firstFrame);
  const video = useCompare((state) => state.video);
  const transform = useCompare((state) => state.transform);
  const reconstruction = useStudio((state) => state.reconstruction);
  return other ? (
    <Comparing key={version} setting={{ other, version, firstFrame, video, transform, reconstruction }} />
  ) : (
    <Invitation />
  );
}
