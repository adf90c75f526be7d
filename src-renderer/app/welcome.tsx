import { Box, Camera, File, FolderOpen } from 'lucide-react';
import type { ReactNode } from 'react';
import { traitsOf } from '@shared/toolsets';
import logo from '../../resources/icon.svg';
import { Button } from '../components/controls';
import { SeverityIcon } from '../components/severity';
import { runCommand } from '../features/commands';
import { shortcutLabel } from '../features/shortcuts';
import { baseName, openFile, useSession } from '../store/session';

export function Welcome(): ReactNode {
  const { version, recentFiles, samples, problem } = useSession();
  return (
    <main className="welcome">
      <div>
        <div className="welcome-title">
          <img src={logo} alt="" width={64} height={64} />
          <div>
            <h2>
              V3C Studio <small className="muted">{version}</small>
            </h2>
            <p className="muted">V-PCC and MIV streams, from any point back to its bits.</p>
          </div>
        </div>
        {problem && (
          <p className="problem" role="alert">
            <SeverityIcon severity="error" /> <span>{problem}</span>
          </p>
        )}
        <div className="row">
          <Button isPrimary autoFocus onClick={() => runCommand('file.open')}>
            <FolderOpen /> Open a stream…
          </Button>
          <span className="muted">or drop a file on this window</span>
        </div>
        {samples.length > 0 && (
          <div className="samples">
            {samples.map(({ toolset, path }) => {
              const { title, hasViews } = traitsOf(toolset);
              const [Icon, text] = hasViews ? [Camera, 'A scene from several cameras'] : [Box, 'A moving point cloud'];
              return (
                <button key={toolset} onClick={() => openFile(path)}>
                  <Icon /> <strong>{title} sample</strong> <span className="muted">{text}</span>
                </button>
              );
            })}
          </div>
        )}
        {recentFiles.length > 0 && (
          <section className="recent" aria-label="Recent files">
            <h3>Recent</h3>
            {recentFiles.map((path) => (
              <button key={path} className="row" title={path} onClick={() => openFile(path)}>
                <File className="muted" /> <span className="accent ellipsis">{baseName(path)}</span>
                <span className="muted ellipsis">{path.slice(0, -baseName(path).length - 1)}</span>
              </button>
            ))}
          </section>
        )}
        <p className="hints muted">
          <span>
            <kbd>{shortcutLabel('$mod+KeyO')}</kbd> Open
          </span>
          <span>
            <kbd>{shortcutLabel('$mod+KeyK')}</kbd> All commands
          </span>
          <span>
            <kbd>F1</kbd> Shortcuts
          </span>
        </p>
      </div>
    </main>
  );
}
