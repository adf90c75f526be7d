import './inspector.css';
import { MousePointerClick } from 'lucide-react';
import type { ReactNode } from 'react';
import { EmptyState } from '../../components/empty-state';
import { formatCount } from '../../components/format';
import { useStudio } from '../../store/studio';
import { PatchDetails, SyntaxDetails, ViewDetails } from './details';
import { History } from './history';
import { Section } from './parts';
import { VideoHistory } from './videos';

export function InspectorPanel(): ReactNode {
  const { sample, point, patch, view, syntax, bits } = useStudio((state) => state.selection);
  const frame = useStudio((state) => state.frame);
  if (!sample && !patch && view === undefined && !syntax && !bits) {
    return (
      <EmptyState icon={MousePointerClick} title="Nothing is selected">
        Click a point in the scene or a sample in the atlas to follow it back to its bits, or pick a patch or a syntax
        element.
      </EmptyState>
    );
  }
  // The syntax of a whole patch or view says less than they do; an element in them says more.
  const isOwnSyntax =
    (patch || view !== undefined) &&
    typeof syntax?.path?.at(-1) === 'number' &&
    /^(patch_information_data|camera_extrinsics)$/.test(`${syntax.path.findLast((step) => typeof step === 'string')}`);
  return (
    <div className="inspector" tabIndex={0}>
      {sample && <History frame={frame} sample={sample} point={point} />}
      {sample && <VideoHistory frame={frame} sample={sample} />}
      {syntax && !isOwnSyntax && <SyntaxDetails address={syntax} />}
      {patch && <PatchDetails frame={frame} {...patch} />}
      {view !== undefined && <ViewDetails frame={frame} id={view} />}
      {bits && !syntax && (
        <Section title={`Bit ${formatCount(bits.bitOffset)}`}>
          <p className="loading muted">It lies in no unit.</p>
        </Section>
      )}
    </div>
  );
}
