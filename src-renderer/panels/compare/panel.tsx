import './compare.css';
import { GitCompareArrows, RefreshCw, X } from 'lucide-react';
import type { ComponentType, ReactNode } from 'react';
import { compareService, type CompareSetting, type OtherDescription } from '@shared/protocol/compare';
import { Button, IconButton, Toggle, Toolbar } from '../../components/controls';
import { EmptyState, Pending } from '../../components/empty-state';
import { useQuery } from '../../engine/use-query';
import { useStudio } from '../../store/studio';
import { reportError } from '../../store/toasts';
import { Clouds } from './clouds';
import { Metrics } from './metrics';
import { Patches } from './patches';
import { Pictures } from './pictures';
import { chooseOther, compareWith, readAgain, useCompare, type Tab } from './store';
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
  const isEdited = useStudio((state) => state.stream?.isEdited);
  return (
    <EmptyState icon={GitCompareArrows} title="Compare this stream with something else">
      <p>Another stream, another decoder's PLY or YUV files, or the source.</p>
      <div className="compare-choices">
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
          title={setting.other === 'original' ? other?.name : setting.other.path}
        >
          {other && `B: ${other.name}`}
        </span>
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
  const other = useCompare((state) => state.other);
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
