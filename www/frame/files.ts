// Opens model files, ours and other tools', by picker or by drop.
import { track } from '../core/activity';
import { readerPool } from '../core/pool';
import type { Fix, Reading } from '../generated/types';
import { Offsets } from '../editor/offsets';
import { openText } from '../session/history';
import { button } from '../ui/controls';
import { diagnosticText } from '../ui/diagnostics';
import { openDialog } from '../ui/dialog';
import { h } from '../ui/dom';
import { notify, notifyFailure } from '../ui/notices';

const FORMATS = {
  polder: null,
  fst: 'the Fluid Survival Tool’s format',
  'hpng-xml': 'HPnG XML',
  hppt: 'HPpT XML',
  pnml: 'PNML',
};

/** Far above the core's limit, which it reports itself. This only spares the tab's memory. */
const MOST_BYTES = 64 * 2 ** 20;

function askAbout(name: string, { text, problems }: Reading): void {
  const choose = ({ span, replacement }: Fix): void => {
    dialog.close();
    const { from, to } = new Offsets(text).range(span);
    void track(open(new Blob([text.slice(0, from), replacement, text.slice(to)]), name));
  };
  const items = problems.map((problem) =>
    h(
      'div',
      { class: 'stack tight' },
      diagnosticText(problem),
      problem.location && h('pre', {}, problem.location.text.trim()),
      h(
        'div',
        { class: 'toolbar' },
        ...problem.fixes.map((fix) => button(fix.label, () => choose(fix))),
      ),
    ),
  );
  const choosable = problems.every(({ fixes }) => fixes.length > 0);
  const dialog = openDialog(
    choosable ? `${name} needs a choice` : `${name} cannot be opened`,
    'file',
    ...items,
  );
}

async function open(file: Blob, name: string): Promise<void> {
  try {
    const bytes = new Uint8Array(await file.slice(0, MOST_BYTES).arrayBuffer());
    const reading = await readerPool.caller()('readFile', bytes, name);
    if (reading.problems.length > 0) return askAbout(name, reading);
    openText(reading.text);
    const format = reading.format && FORMATS[reading.format];
    const details = reading.notes.map(diagnosticText);
    if (format)
      notify(`${name} was translated from ${format}.`, {
        details,
        ...(details.length > 0 && { tone: 'warn' }),
      });
  } catch (thrown) {
    notifyFailure(`${name} cannot be opened.`, thrown);
  }
}

function openFirst(files: FileList | null | undefined): void {
  if (!files?.length) return;
  if (files.length > 1) notify(`One model is open at a time, so only ${files[0].name} was read.`);
  void track(open(files[0], files[0].name));
}

/** The hidden file input. Clicking it shows the picker. */
export const picker: HTMLInputElement = h('input', {
  type: 'file',
  hidden: true,
  onchange: () => {
    openFirst(picker.files);
    // Otherwise picking the same file again would do nothing.
    picker.value = '';
  },
});

export function acceptDrops(): void {
  const cover = h(
    'div',
    { class: 'drop', hidden: true },
    h('p', {}, 'Drop a model file to open it'),
  );
  document.body.append(cover);
  const onDrag = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    // The editor would paste the file's content.
    event.stopPropagation();
    cover.hidden = event.type === 'drop';
    if (event.type === 'drop') openFirst(event.dataTransfer.files);
  };
  addEventListener('dragover', onDrag, { capture: true });
  addEventListener('drop', onDrag, { capture: true });
  cover.addEventListener('dragleave', () => (cover.hidden = true));
}
