import type { ReactNode } from 'react';
import { capitalised } from '@shared/base/words';
import type { FrameAnnotations } from '@shared/inspect/annotations';
import { isWithheld } from '@shared/inspect/annotations/marks';
import { annotationsService } from '@shared/protocol/annotations';
import { useQuery } from '../engine/use-query';
import { showSyntax } from '../panels/inspector/parts';

/** Says on top of a picture that the stream asks for its frame not to be shown. */
export function WithheldNotice({
  annotations,
  frame,
}: {
  annotations: FrameAnnotations | undefined;
  frame: number;
}): ReactNode {
  const mark = annotations?.frame === frame ? annotations.marks.find(isWithheld) : undefined;
  return (
    mark && (
      <button type="button" className="link withheld" title="Show the message" onClick={() => showSyntax(mark.address)}>
        {capitalised(mark.kind)}: {mark.text}
      </button>
    )
  );
}

/** The same for a panel that has no other use for the frame's annotations. */
export function Withheld({ frame }: { frame: number }): ReactNode {
  const { data } = useQuery(annotationsService.frame, { frame }, { isBackground: true });
  return <WithheldNotice annotations={data} frame={frame} />;
}
