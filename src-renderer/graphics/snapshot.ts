import { copyImage } from '../components/clipboard';
import type { MenuItem } from '../components/popover';
import { themeColour } from '../styles/palettes';

const TITLE_INSET = 6;

/** One picture alone keeps its own pixels. Several are laid out as on screen, under their titles. */
async function pictureOf(root: Element): Promise<Blob | undefined> {
  const canvases = [...root.querySelectorAll<HTMLCanvasElement>('.stage canvas')].filter(
    ({ width, height, clientWidth }) => width * height * clientWidth > 0,
  );
  const titles = [...root.querySelectorAll<HTMLElement>('.picture-pane > header > :first-child')];
  if (canvases.length === 0) return undefined;
  const boxes = [...canvases, ...titles.map((title) => title.parentElement!)].map((each) =>
    each.getBoundingClientRect(),
  );
  const [left, top] = [Math.min(...boxes.map((box) => box.left)), Math.min(...boxes.map((box) => box.top))];
  const [right, bottom] = [Math.max(...boxes.map((box) => box.right)), Math.max(...boxes.map((box) => box.bottom))];
  const inPixels = (length: number): number => Math.round(length * devicePixelRatio);
  const { width, height } =
    boxes.length === 1 ? canvases[0]! : { width: inPixels(right - left), height: inPixels(bottom - top) };

  const picture = new OffscreenCanvas(width, height);
  const context = picture.getContext('2d')!;
  context.fillStyle = themeColour('--canvas');
  context.fillRect(0, 0, width, height);
  canvases.forEach((canvas, i) =>
    context.drawImage(canvas, inPixels(boxes[i]!.left - left), inPixels(boxes[i]!.top - top)),
  );
  const font = `${inPixels(11)}px ${themeColour('--font')}`;
  Object.assign(context, { fillStyle: themeColour('--text'), font, textBaseline: 'middle' });
  titles.forEach(({ innerText }, i) => {
    const box = boxes[canvases.length + i]!;
    context.fillText(innerText, inPixels(box.left - left + TITLE_INSET), inPixels(box.top - top + box.height / 2));
  });
  return picture.convertToBlob();
}

/** What a panel's pictures show, as a PNG; nothing if it shows none. */
export async function pictureOfPanel(id: string): Promise<Blob | undefined> {
  const panel = document.querySelector(`[data-panel="${id}"]`);
  return panel ? pictureOf(panel) : undefined;
}

/** For the context menu of a picture: copies all the pictures of its panel. */
export const copyPictureItem = (inside: Element): MenuItem => ({
  title: 'Copy Picture',
  section: 'picture',
  run: () => copyImage(pictureOf(inside.closest('[data-panel]') ?? inside) as Promise<Blob>),
});
