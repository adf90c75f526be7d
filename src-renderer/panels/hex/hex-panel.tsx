import './hex.css';
import { useRef, useState, type CSSProperties, type KeyboardEvent, type ReactNode } from 'react';
import { clamp, countFrom } from '@shared/base/math';
import type { Selection } from '@shared/inspect/selection';
import { syntaxService } from '@shared/protocol/syntax';
import { Spacer, Toolbar } from '../../components/controls';
import { formatCount } from '../../components/format';
import { useSize } from '../../components/use-size';
import { useQuery } from '../../engine/use-query';
import { select } from '../../store/selection';
import { useStudio } from '../../store/studio';
import { sentenceOf, toast } from '../../store/toasts';
import { useLongScroll } from './use-long-scroll';

const LINE_HEIGHT = 18;
const BYTE_WIDTH = 19;
const CHARACTER_WIDTH = 6.7;
const PAGE_BYTES = 4096;

const hex = (value: number, digits: number): string => value.toString(16).toUpperCase().padStart(digits, '0');

/** Which of a byte's bits are selected, from its most significant. */
function selectedBits(byteOffset: number, bits: Selection['bits']): [from: number, to: number] | undefined {
  if (!bits) return undefined;
  const from = Math.max(0, bits.bitOffset - byteOffset * 8);
  const to = Math.min(8, bits.bitOffset + bits.bitCount - byteOffset * 8);
  return from < to ? [from, to] : undefined;
}

/** Fetches the pages around a range, and gives the byte at an offset once it is there. */
function useBytes(from: number, to: number): { byteAt(offset: number): number | undefined; error: Error | undefined } {
  const byteOffset = Math.max(0, Math.floor(from / PAGE_BYTES - 0.5)) * PAGE_BYTES;
  const byteLength = Math.ceil(to / PAGE_BYTES + 0.5) * PAGE_BYTES - byteOffset;
  const { data, params, error } = useQuery(syntaxService.bytes, { byteOffset, byteLength }, { isBackground: true });
  return { byteAt: (offset) => data?.[offset - params!.byteOffset], error };
}

/** The bytes from the cursor on, bit by bit. */
function BitStrip(props: {
  cursor: number;
  bytes: number;
  bits: Selection['bits'];
  onPick(bit: number): void;
}): ReactNode {
  const { cursor, bytes, bits, onPick } = props;
  // It stays where it is while the cursor moves inside it.
  const [first, setFirst] = useState(0);
  const at = Math.floor(cursor / 8);
  const end = Math.ceil(Math.max(cursor + 1, bits ? bits.bitOffset + bits.bitCount : 0) / 8);
  if (at !== first && (at < first || end > first + bytes)) setFirst(at);
  const { byteAt } = useBytes(first, first + bytes);
  return (
    <div className="bit-strip" aria-label="Bits">
      {countFrom(0, bytes).map((i) => {
        const [byte, [from, to] = [0, 0]] = [byteAt(first + i), selectedBits(first + i, bits)];
        return (
          <span key={i}>
            {countFrom(0, byte === undefined ? 0 : 8).map((j) => {
              const bit = (first + i) * 8 + j;
              return (
                <span
                  key={j}
                  data-bit={bit}
                  title={`Bit ${bit}`}
                  className={`${j >= from && j < to ? 'selected' : ''}${bit === cursor ? ' cursor' : ''}`}
                  onClick={() => onPick(bit)}
                >
                  {(byte! >> (7 - j)) & 1}
                </span>
              );
            })}
          </span>
        );
      })}
    </div>
  );
}

export function HexPanel(): ReactNode {
  const byteLength = useStudio(({ stream }) => stream?.byteLength ?? 0);
  const bits = useStudio(({ selection }) => selection.bits);
  const scroller = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(scroller);
  const digits = Math.max(6, hex(byteLength, 1).length);
  const room = width - digits * CHARACTER_WIDTH - 22;
  const perLine = [32, 16, 8].find((bytes) => bytes * (BYTE_WIDTH + 0.5) <= room) ?? 4;
  const hasText = perLine * (BYTE_WIDTH + 0.5 + CHARACTER_WIDTH) + 10 <= room;
  const [lineCount, linesInView] = [Math.ceil(byteLength / perLine), Math.max(1, Math.floor(height / LINE_HEIGHT))];
  const { top, setTop, range } = useLongScroll(scroller, Math.max(0, lineCount - linesInView), LINE_HEIGHT);
  const { byteAt, error } = useBytes(top * perLine, (top + linesInView + 1) * perLine);

  const [cursor, setCursor] = useState(bits?.bitOffset ?? 0);
  if (bits && (cursor < bits.bitOffset || cursor >= bits.bitOffset + Math.max(1, bits.bitCount)))
    setCursor(bits.bitOffset);
  const line = Math.floor(cursor / 8 / perLine);
  const target = `${cursor} ${bits?.bitCount} ${perLine} ${linesInView}`;
  const [followed, setFollowed] = useState('');
  if (followed !== target) {
    setFollowed(target);
    if (line < top || line >= top + linesInView)
      setTop(line === top + linesInView ? top + 1 : line - (line === top - 1 ? 0 : 1));
  }

  function pick(wanted: number): void {
    const bitOffset = clamp(wanted, 0, byteLength * 8 - 1);
    setCursor(bitOffset);
    select({ bits: { bitOffset, bitCount: 1 } });
  }

  function onKeyDown(event: KeyboardEvent): void {
    const [step, down] = [event.shiftKey ? 1 : 8, perLine * 8];
    const moves = {
      ArrowLeft: -step,
      ArrowRight: step,
      ArrowUp: -down,
      ArrowDown: down,
      PageUp: -down * linesInView,
      PageDown: down * linesInView,
      Home: -Infinity,
      End: Infinity,
    };
    if (event.altKey || !Object.hasOwn(moves, event.key)) return;
    event.preventDefault();
    pick(cursor + moves[event.key as keyof typeof moves]);
  }

  function goTo(text: string): void {
    const offset = text.trim() ? Number(text.replaceAll(/[,_\s]/g, '')) : NaN;
    if (Number.isInteger(offset) && offset >= 0 && offset < byteLength) pick(offset * 8);
    else toast('info', `Give a byte offset from 0 to ${formatCount(byteLength - 1)}, in decimal or with 0x.`);
  }

  function byteCell(offset: number): ReactNode {
    const [byte, selected] = [byteAt(offset), selectedBits(offset, bits)];
    const style = selected && ({ '--from': selected[0], '--to': selected[1] } as CSSProperties);
    const classes = [
      selected && 'selected',
      offset === Math.floor(cursor / 8) && bits && 'cursor',
      byte === 0 && 'zero',
    ];
    return (
      <span
        key={offset % perLine}
        data-byte={offset}
        className={classes.filter(Boolean).join(' ')}
        style={style}
        onClick={() => offset < byteLength && pick(offset * 8)}
      >
        {byte === undefined ? '' : hex(byte, 2)}
      </span>
    );
  }

  const character = (byte: number | undefined): string =>
    byte === undefined ? '' : byte >= 32 && byte < 127 ? String.fromCharCode(byte) : '·';
  return (
    <>
      <Toolbar>
        <input
          style={{ width: 92 }}
          aria-label="Go to byte"
          placeholder="Go to byte"
          onKeyDown={({ key, currentTarget }) => key === 'Enter' && goTo(currentTarget.value)}
        />
        <Spacer />
        <BitStrip cursor={cursor} bytes={clamp(Math.floor((width - 110) / 68), 1, 8)} bits={bits} onPick={pick} />
      </Toolbar>
      <div ref={scroller} className="hex" role="group" aria-label="Bytes" tabIndex={0} onKeyDown={onKeyDown}>
        <div style={{ height: height + range }}>
          <div className="hex-lines" style={{ height }}>
            {error && <p className="error">{sentenceOf(error)}</p>}
            {countFrom(0, Math.min(linesInView + 1, lineCount - top)).map((i) => {
              const offsets = countFrom(0, perLine).map((j) => (top + i) * perLine + j);
              return (
                <div key={i}>
                  <span className="hex-offset">{hex(offsets[0]!, digits)}</span>
                  <span className="hex-bytes">{offsets.map(byteCell)}</span>
                  {hasText && (
                    <span className="hex-text">{offsets.map((offset) => character(byteAt(offset))).join('')}</span>
                  )}
                </div>
              );
            })}
          </div>
        </div>
      </div>
    </>
  );
}
