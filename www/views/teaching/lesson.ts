import type { State } from '../../core/store';
import type { Context } from '../../core/view';
import { button, iconButton } from '../../ui/controls';
import { h, setChildren } from '../../ui/dom';
import { prose } from '../../ui/format';
import { icon } from '../../ui/icons';
import { CHAPTERS } from './chapters';
import './teaching.css';

export function mount(root: HTMLElement, context: Context): void {
  const { store } = context;
  const saved = context.settings({ chapter: -1 }).chapter;
  const resumes = saved in CHAPTERS;
  let index = resumes ? saved : 0;
  let isDone = false;
  let shown = '';

  const title = h('h2');
  const idea = h('p');
  const task = h('div', { class: 'teaching-task stack tight', 'aria-live': 'polite' });
  const position = h('span', { class: 'muted small number' });
  const close = (): void => store.set({ guide: null });
  const back = button('Back', () => index > 0 && open(index - 1), { icon: 'back' });
  const next = button('Continue', () => (index + 1 < CHAPTERS.length ? open(index + 1) : close()), {
    icon: 'forward',
    kind: 'primary',
  });
  const controls = h('div', { class: 'teaching-stepper' }, position, back, next);
  const tools = h(
    'div',
    { class: 'toolbar' },
    controls,
    iconButton('close', 'Close the lesson', close),
  );
  const attributes = { class: 'card teaching-lesson', 'aria-label': 'Lesson' };
  root.append(h('section', attributes, h('header', {}, title, tools), idea, task));

  function open(chapter: number): void {
    [index, isDone] = [chapter, false];
    context.save({ chapter });
    void context.openExample(CHAPTERS[chapter].example, CHAPTERS[chapter].start);
    show(store.state);
  }

  function show(state: State): void {
    const chapter = CHAPTERS[index];
    const isOpen = state.model === null || state.model.example === chapter.example;
    isDone ||= state.model !== null && isOpen && chapter.isDone(state);
    const shape = [index, isDone, isOpen].join();
    if (shape === shown) return;
    shown = shape;
    title.textContent = chapter.title;
    position.textContent = `Lesson ${index + 1} of ${CHAPTERS.length}`;
    back.ariaDisabled = String(index === 0);
    next.lastElementChild?.replaceChildren(index + 1 < CHAPTERS.length ? 'Continue' : 'Finish');
    setChildren(idea, ...prose(chapter.idea));
    task.classList.toggle('done', isDone);
    setChildren(
      task,
      isDone
        ? h('p', {}, icon('check'), h('strong', {}, ' Done. '), ...prose(chapter.moral))
        : h('p', {}, h('strong', {}, 'Try it. '), ...prose(chapter.task)),
      !isOpen && button('Open this lesson’s model', () => open(index)),
    );
  }

  // A link or a reload comes with its own model and values, which must stay.
  if (!resumes) open(0);
  context.watch(['model', 'answers', 'delay', 'time', 'views'], (state) => {
    // Back and Forward in the browser bring their own chapter.
    const { chapter } = context.settings({ chapter: index });
    if (chapter !== index && chapter in CHAPTERS) [index, isDone] = [chapter, false];
    show(state);
  });
  context.onStep((by) => index + by in CHAPTERS && open(index + by));
}
