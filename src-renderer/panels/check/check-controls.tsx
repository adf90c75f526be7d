import { Download, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { REPORT_FORMATS } from '@shared/check/report';
import { Button, IconButton } from '../../components/controls';
import { below, showMenu } from '../../components/popover';
import { checkAgain, exportPage, exportReport, FORMATS, useCheck } from './store';

/** The end of both toolbars: the running check or the offer of a fuller one, and the export. */
export function CheckControls(): ReactNode {
  const { running, isDecoded, report } = useCheck();
  const formats = [
    { title: 'HTML, with the bookmarks…', run: exportPage },
    ...REPORT_FORMATS.map((format) => ({
      title: `${FORMATS[format].title}…`,
      run: () => exportReport(format),
    })),
  ];
  return (
    <>
      {running ? (
        <span className="row check-running">
          <progress aria-label="Progress of the check" value={running.progress?.done} max={running.progress?.total} />
          <IconButton icon={X} title="Cancel the check" onClick={running.cancel} />
        </span>
      ) : !report ? (
        <Button onClick={() => checkAgain(false)}>Check</Button>
      ) : isDecoded ? (
        <span className="muted">Video checked</span>
      ) : (
        <Button
          title="Decode all video, to verify its picture hashes and to count the points (F7)"
          onClick={() => checkAgain(true)}
        >
          Check video
        </Button>
      )}
      <IconButton
        icon={Download}
        title="Export the report"
        disabled={!report}
        onClick={(event) => showMenu(below(event.currentTarget), formats)}
      />
    </>
  );
}
