// What the Export menu offers.
import { track } from '../core/activity';
import { readerPool } from '../core/pool';
import { declares, store } from '../core/store';
import type { Cell, Exportable } from '../core/view';
import { csvFile, download, pngFile, svgFile } from '../ui/download';
import type { MenuItem } from '../ui/menu';
import { notifyFailure } from '../ui/notices';
import type { ExportFormat } from '../generated/types';

function slug(text: string): string {
  return (
    text
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join('-')
      .slice(0, 60) ?? ''
  );
}

function item(label: string, ending: string, make: () => Promise<Blob> | Blob): MenuItem {
  async function save(): Promise<void> {
    const { model } = store.state;
    const stem = model?.example ?? (slug(model?.outline.title ?? '') || 'model');
    try {
      download(stem + ending, await make());
    } catch (thrown) {
      notifyFailure('This could not be exported.', thrown);
    }
  }
  return { label, act: () => void track(save()) };
}

function formats({ title, svg, rows }: Exportable): MenuItem[] {
  const ending = `-${slug(title)}`;
  const pictures = svg && [
    item(`${title} as SVG`, `${ending}.svg`, async () => svgFile(await svg())),
    item(`${title} as PNG`, `${ending}.png`, async () => pngFile(await svg())),
  ];
  const numbers = rows && [
    item(`${title} as CSV`, `${ending}.csv`, async () => csvFile(await rows())),
  ];
  return [...(pictures ?? []), ...(numbers ?? [])];
}

/** A row for each check that has its answer, with the parameter values that gave it. */
function resultRows(): Cell[][] {
  const { model, answers } = store.state;
  const { parameters = [], checks = [] } = model?.outline ?? {};
  const rows = checks
    .filter(({ name }) => Object.hasOwn(answers, name))
    .map(({ name }) => {
      const { value, low, high, method, holds } = answers[name];
      return [
        name,
        value,
        low,
        high,
        method,
        String(holds ?? ''),
        ...parameters.map((each) => each.value),
      ];
    });
  return [
    ['check', 'value', 'low', 'high', 'method', 'holds', ...parameters.map(({ name }) => name)],
    ...rows,
  ];
}

async function converted(format: ExportFormat): Promise<Blob> {
  const { text, values } = store.state;
  const request = { text, values, check: null, options: {} };
  return new Blob([await readerPool.caller()('exportModel', request, format)]);
}

export const modelFile = item(
  'Model as a Polder file',
  '.polder',
  () => new Blob([store.state.text]),
);

export function exportItems(offered: Iterable<Exportable>): MenuItem[][] {
  const { model, answers } = store.state;
  const results =
    Object.keys(answers).length > 0 ? formats({ title: 'Results', rows: resultRows }) : [];
  const nets = [
    item('Model as HPnG XML for HYPEG', '.xml', () => converted('hpng-xml')),
    item('Model as HPnG XML for hpnmg', '-hpnmg.xml', () => converted('hpnmg-xml')),
    item('Model as Graphviz DOT', '.dot', () => converted('dot')),
  ];
  const hasNet = model && declares(model.outline, 'place', 'tank');
  return [...Array.from(offered, formats), results, [modelFile, ...(hasNet ? nets : [])]];
}
