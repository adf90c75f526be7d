import { CircleCheck, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, IconButton } from '../components/controls';
import { SeverityIcon } from '../components/severity';
import { dismissToast, reportError, useToasts, type Toast } from '../store/toasts';

async function act(toast: Toast): Promise<void> {
  dismissToast(toast);
  await toast.action?.run();
}

export function Toasts(): ReactNode {
  const { toasts } = useToasts();
  return (
    <div className="toasts">
      {toasts.map((toast) => (
        <div key={toast.text} className="toast" role={toast.kind === 'error' ? 'alert' : 'status'}>
          {toast.kind === 'success' ? (
            <CircleCheck className="success" />
          ) : (
            <SeverityIcon severity={toast.kind === 'info' ? 'note' : toast.kind} />
          )}
          <p>{toast.text}</p>
          {toast.action && <Button onClick={() => act(toast).catch(reportError)}>{toast.action.title}</Button>}
          <IconButton icon={X} title="Dismiss" onClick={() => dismissToast(toast)} />
        </div>
      ))}
    </div>
  );
}
