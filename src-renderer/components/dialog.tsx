import { X } from 'lucide-react';
import { useLayoutEffect, useRef, type ReactNode } from 'react';
import { showDialog } from '../store/dialogs';
import { Button, IconButton } from './controls';

/** Keeps the focus inside, and closes on Escape. An element with `data-autofocus` gets the focus first. */
export function Modal(props: {
  label: string;
  className: string;
  width: number;
  onClose(): void;
  closesOutside?: boolean;
  children: ReactNode;
}): ReactNode {
  const { label, className, width, onClose, closesOutside, children } = props;
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = ref.current!;
    dialog.showModal();
    dialog.querySelector<HTMLElement>('[data-autofocus]')?.focus();
    return () => dialog.close();
  }, []);
  return (
    <dialog
      ref={ref}
      aria-label={label}
      className={className}
      style={{ width }}
      onMouseDown={(event) => closesOutside && event.target === event.currentTarget && onClose()}
      onCancel={(event) => {
        event.preventDefault();
        onClose();
      }}
    >
      {children}
    </dialog>
  );
}

interface DialogProps {
  title: string;
  width?: number;
  onClose(): void;
  /** On Enter, and on a button with `type="submit"`. */
  onSubmit?(): unknown;
  /** The buttons beside Cancel. Without them there is no footer. */
  actions?: ReactNode;
  children: ReactNode;
}

/** Show it with `showDialog`. */
export const Dialog = ({ title, width = 480, onClose, onSubmit, actions, children }: DialogProps): ReactNode => (
  <Modal label={title} className="dialog" width={width} onClose={() => onClose()}>
    <form
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit?.();
      }}
    >
      <h2>{title}</h2>
      <div className="dialog-body">{children}</div>
      {actions && (
        <footer>
          <Button onClick={() => onClose()}>Cancel</Button>
          {actions}
        </footer>
      )}
      <IconButton icon={X} title="Close" onClick={() => onClose()} />
    </form>
  </Modal>
);

/** Asks a question. The last answer is the one that Enter gives; cancelling gives none. */
export const choose = <const A extends string>(title: string, text: string, answers: A[]): Promise<A | undefined> =>
  showDialog<A>((close) => (
    <Dialog
      title={title}
      width={420}
      onClose={close}
      onSubmit={() => close(answers.at(-1))}
      actions={
        <>
          {answers.slice(0, -1).map((answer) => (
            <Button key={answer} onClick={() => close(answer)}>
              {answer}
            </Button>
          ))}
          <Button isPrimary type="submit" data-autofocus>
            {answers.at(-1)}
          </Button>
        </>
      }
    >
      <p>{text}</p>
    </Dialog>
  ));

export const confirm = async (title: string, text: string, action: string): Promise<boolean> =>
  (await choose(title, text, [action])) !== undefined;
