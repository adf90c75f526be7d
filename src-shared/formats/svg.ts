/** An element of a drawing, as data: the window makes it part of the page, and `svgText` a file. */
export interface SvgNode {
  tag: string;
  /** Named as React names them: `strokeWidth`. */
  attributes: Record<string, string | number>;
  children: (SvgNode | string)[];
}

export const svg = (tag: string, attributes: SvgNode['attributes'], ...children: SvgNode['children']): SvgNode => ({
  tag,
  attributes,
  children,
});

/** XML has no way to write most control characters. */
const escaped = (text: string): string =>
  text.replaceAll(/\p{Cc}/gu, '\ufffd').replaceAll(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

const xmlName = (name: string): string =>
  name === 'viewBox' ? name : name.replaceAll(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

export function svgText(node: SvgNode | string): string {
  if (typeof node === 'string') return escaped(node);
  const attributes = Object.entries(node.attributes).map(
    ([name, value]) => ` ${xmlName(name)}="${escaped(`${value}`)}"`,
  );
  return `<${node.tag}${attributes.join('')}>${node.children.map(svgText).join('')}</${node.tag}>\n`;
}
