import type { Cell } from '../core/view';
import { canvasSize } from './canvas';
import { h } from './dom';

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  h('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function csvCell(cell: Cell): string {
  if (typeof cell === 'number') return Number.isNaN(cell) ? '' : String(cell);
  // A spreadsheet would run text that starts like a formula.
  const text = /^[=+\-@\t\r]/.test(cell) && Number.isNaN(Number(cell)) ? `'${cell}` : cell;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvFile(rows: Cell[][]): Blob {
  const lines = rows.map((cells) => `${cells.map(csvCell).join(',')}\n`);
  return new Blob(lines, { type: 'text/csv' });
}

export function svgFile(picture: string): Blob {
  return new Blob([picture], { type: 'image/svg+xml' });
}

/** An SVG picture on white, at twice its size where that fits. */
export async function pngFile(picture: string): Promise<Blob> {
  const image = h('img', { src: `data:image/svg+xml,${encodeURIComponent(picture)}` });
  await image.decode();
  const canvas = new OffscreenCanvas(...canvasSize([image.width, image.height], 2));
  const context = canvas.getContext('2d');
  if (!context) throw new Error('the browser gave no canvas');
  context.fillStyle = '#fff';
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: 'image/png' });
}
