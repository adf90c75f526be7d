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
  /** Asks before Escape drops what has been typed. */
  guardsTyping?: boolean;
  children: ReactNode;
}

/** Show it with `showDialog`. */
export function Dialog(props: DialogProps): ReactNode {
  const { title, width = 480, onClose, onSubmit, actions, guardsTyping, children } = props;
  const isTyped = useRef(false);
  // Cancel is an answer, but Escape is easily pressed once too often.
  async function leave(): Promise<void> {
    const text = `What you typed in "${title}" has not been used.`;
    if (!isTyped.current || !guardsTyping || (await confirm('Discard what you typed?', text, 'Discard'))) onClose();
  }
  return (
    <Modal label={title} className="dialog" width={width} onClose={leave}>
      <form
        onInput={({ target }) => (isTyped.current ||= target instanceof HTMLInputElement && target.type === 'text')}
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
        <IconButton icon={X} title="Close" onClick={leave} />
      </form>
    </Modal>
  );
}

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
